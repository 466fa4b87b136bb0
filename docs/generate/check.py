"""The test card, read back from a simulated panel."""

from pathlib import Path

import inkdot_host

with inkdot_host.connect("sim", board="pico-epaper-2.13") as device:
    inkdot_host.check_device(device)
    device.glass().save(Path(__file__).resolve().parents[1] / "images" / "check.png", optimize=True)
