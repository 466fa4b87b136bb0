"""`host run`: a game's frames on the page, the restart after a save, and an hour of simulated time."""

import os
import statistics
import tempfile
import time
from pathlib import Path

from inkdot_host import run_page, run_program
from tests.bench.table import print_table
from tests.programs.sources import DRIVER, write
from tests.support.paths import FIRMWARE
from tests.web.browser import CHROMIUM, chromium, new_page

SECONDS = 5
# It draws all of each frame and never sleeps, so on a board its 400 kHz bus would allow 43 a second.
GAME = """
    import framebuf
    from machine import I2C
    from oled import Oled
    oled = Oled(I2C(0))
    alien = framebuf.FrameBuffer(bytearray(range(40, 64)), 12, 12, framebuf.MONO_HLSB)
    frame = 0
    while True:
        frame += 1
        oled.fill(0)
        oled.text("SCORE %d" % frame, 0, 0)
        for at in range(10):
            oled.blit(alien, frame % 48 + at % 5 * 16, 12 + at // 5 * 16, 0)
        oled.ellipse(frame % 128, 56, 6, 4, 1, True)
        oled.show()
"""
# Each paint in which the picture is another one that has been decoded.
COUNT_PAINTS = """(seconds) => new Promise((resolve) => {
    const glass = document.getElementById("glass"), seen = new Set();
    const end = performance.now() + 1000 * seconds;
    const paint = (now) => {
        if (glass.complete) seen.add(glass.currentSrc);
        now < end ? requestAnimationFrame(paint) : resolve(seen.size);
    };
    requestAnimationFrame(paint);
})"""


def _on_page(folder):
    with run_page(folder) as server, chromium() as browser:
        page = new_page(browser)
        page.goto(server.url)
        page.locator("#counts", has_text="bus").wait_for()
        page.wait_for_timeout(2000)
        yield (
            "A 128x64 game on the page",
            f"{page.evaluate(COUNT_PAINTS, SECONDS) / SECONDS:.0f} frames a second",
        )
        times = []
        for save in range(5):
            start = time.monotonic()
            write(folder, {"main.py": GAME.replace("frame = 0", f"frame = 0; print('save {save}')")})
            while f"save {save}" not in page.inner_text("#output"):
                page.wait_for_timeout(10)
            times.append(time.monotonic() - start)
        yield "From a save to its output on the page, median of 5", f"{statistics.median(times):.2f} s"


def _cpu_seconds():
    """Of this process and the children that have ended."""
    return sum(os.times()[:4])


def _rows(folder):
    if CHROMIUM:
        yield from _on_page(folder)
    for name, program, duration, board in (
        ("An hour of `clock.py` on e-paper", FIRMWARE / "examples/clock.py", "1h", "pico-epaper-2.13"),
        ("A minute of that game", folder, "1m", None),
    ):
        start = _cpu_seconds()
        frames = len(run_program(program, duration, board=board).frames)
        yield f"{name}, with `--for`", f"{_cpu_seconds() - start:.1f} s of CPU time for {frames:,} frames"


def main():
    with tempfile.TemporaryDirectory() as scratch:
        folder = write(Path(scratch), {"main.py": GAME, "oled.py": DRIVER})
        print_table("`host run`", ("Case", "Result"), _rows(folder))
