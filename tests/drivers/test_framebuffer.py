"""`inkdot.framebuffer`, on MicroPython."""

import pytest
from PIL import Image, ImageChops

from inkdot_host.hardware import load_board
from inkdot_host.sim._rig import Rig
from tests.drivers.support import config_of, kinds, noise
from tests.support.bridge import run_with_rig

START = """
import framebuf, inkdot, sys
from machine import look
oled = inkdot.framebuffer()
assert isinstance(oled, framebuf.FrameBuffer)
oled.blit((bytearray(sys.stdin.buffer.read()), oled.width, oled.height, framebuf.MONO_HLSB), 0, 0)
"""


def run(name, script):
    """Returns the rig, what was drawn, and the ink on the glass at each `look()`."""
    rig, seen = Rig(config_of(name)), []
    picture = noise(rig.glass().size)

    def look():
        glass = rig.glass().convert("1")
        seen.append((glass if load_board(name).target.kind == "oled" else ImageChops.invert(glass)).tobytes())

    run_with_rig(START + script, rig, stdin=picture.tobytes(), calls={"look": look})
    return rig, picture, seen


@pytest.mark.parametrize(
    "name", ("pico-ssd1306", "pico-pcd8544", "pico-sharp-2.7", "pico-epaper-2.13", "pico-epaper-7.5")
)
def test_colour_1_is_ink_and_invert_and_rotate_act_at_once(name):
    script = """
oled.contrast(255)
for step in ("show()", "invert(1)", "rotate(0)", "invert(0)", "init_display()"):
    eval("oled." + step, {"oled": oled})
    look()
"""
    _, picture, seen = run(name, script)
    negative = ImageChops.invert(picture)
    expected = (picture, negative, negative.rotate(180), picture.rotate(180), Image.new("1", picture.size))
    assert seen == [each.tobytes() for each in expected]


def test_an_oled_stays_dark_from_poweroff_to_poweron():
    rig, picture, seen = run(
        "pico-ssd1306", "oled.poweroff()\noled.show()\nlook()\noled.poweron()\nlook()\noled.contrast(9)"
    )
    assert seen == [bytes(1024), picture.tobytes()] and rig.model.contrast == 9


def test_epaper_refreshes_only_for_a_change():
    script = """
oled.show()
oled.show()
oled.invert(0)
oled.rotate(1)
oled.poweroff()
oled.poweron()
assert "inkdot.canvas" not in sys.modules
oled.canvas.fill_rect(3, 5, 10, 9, oled.ink)
oled.show()
look()
"""
    rig, picture, seen = run("pico-epaper-2.13", script)
    picture.paste(255, (3, 5, 13, 14))
    assert seen == [picture.tobytes()] and kinds(rig) == ["full", "partial"]


def test_a_printer_is_refused():
    with pytest.raises(AssertionError, match="ValueError: paper has no height"):
        run_with_rig("import inkdot\ninkdot.framebuffer()", Rig(load_board("pico-printer-58").config))


def test_a_program_for_the_older_driver_draws_through_its_framebuf_attribute():
    _, _, seen = run("pico-ssd1306", "oled.framebuf.fill_rect(0, 0, 128, 64, 1)\noled.show()\nlook()")
    assert seen == [b"\xff" * 1024]
