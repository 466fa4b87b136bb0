"""Every driver on real MicroPython, with the chip models at the far end of its bus."""

import random

import pytest
from PIL import Image

from inkdot_host.sim._rig import Rig
from tests.drivers.support import config_of, fragmenting, noise, pasted, shows
from tests.support.bridge import run_with_rig

START = """
import inkdot, sys

def stream(x, y, width, height, levels=2):
    display.begin(x, y, width, height, levels=levels)
    row_bytes = (width * levels // 2 + 7) // 8
    for first in range(0, height, 5):
        rows = buffer[: min(5, height - first) * row_bytes]
        sys.stdin.buffer.readinto(rows)
        display.write(rows)
    display.finish()

buffer = memoryview(bytearray(1000))
"""


@pytest.mark.parametrize(
    "name",
    (
        "heltec-wifi-kit-v3",
        "pico-ssd1309-spi",
        "pico-sh1106",
        "pico-oled-1.3",
        "pico-epaper-1.54",
        "lilygo-t5-2.13",
        "pico-epaper-4.2",
        "badger2040",
        "pico-sharp-2.7",
        "pico-st7567",
        "pico-pcd8544",
        "pico-epaper-3.7",
    ),
)
def test_a_picture_sleep_and_a_region(name):
    rig = Rig(config_of(name))
    picture, patch = noise(rig.glass().size), noise((10, 9), 1)
    script = """
inkdot.open_display()  # as after Ctrl-C, when a program opens what the receiver had
display = inkdot.open_display()
stream(0, 0, display.width, display.height)
display.sleep()
stream(3, 5, 10, 9)
"""
    run_with_rig(START + script, rig, stdin=picture.tobytes() + patch.tobytes())
    assert shows(rig, pasted(picture, patch, 3, 5))


@pytest.mark.parametrize(
    ("name", "keys", "facts"),
    [
        ("esp32-epaper-4.26", {}, {}),
        ("pico-epaper-7.5-b", {}, {"full_ms": 100}),
        ("pico-st7567", {"controller": "st7565"}, {}),
        ("pico-ssd1306", {"mirror": True, "invert": True}, {"mirrored": "x", "negative": True}),
    ],
)
def test_a_picture_and_a_region_of_whole_bytes(name, keys, facts):
    rig = Rig(config_of(name, **keys), overrides=facts)
    picture, patch = noise(rig.glass().size), noise((16, 9), 1)
    script = (
        "display = inkdot.open_display()\nstream(0, 0, display.width, display.height)\nstream(8, 5, 16, 9)"
    )
    run_with_rig(START + script, rig, stdin=picture.tobytes() + patch.tobytes())
    assert shows(rig, pasted(picture, patch, 8, 5))


@pytest.mark.parametrize("layout", ("MONO_VLSB", "MONO_HLSB", "MONO_HMSB"))
def test_a_framebuffer_is_shown_whatever_its_layout(layout):
    rig, picture = Rig(config_of("pico-ssd1306")), noise((128, 64))
    script = f"""
import framebuf, inkdot, sys

class Driver(framebuf.FrameBuffer):
    width, height, buffer = 128, 64, bytearray(1024)

source = Driver(Driver.buffer, 128, 64, framebuf.{layout})
source.blit((bytearray(sys.stdin.buffer.read()), 128, 64, framebuf.MONO_HLSB), 0, 0)
display = inkdot.open_display()
display.show(source)
display.show(framebuf.FrameBuffer(bytearray(32), 9, 9, framebuf.{layout}), at=(3, 5))
"""
    run_with_rig(script, rig, stdin=picture.tobytes())
    assert shows(rig, pasted(picture, Image.new("1", (9, 9)), 3, 5))


def test_a_plain_show_loads_nothing_for_handlers_tasks_or_sleep():
    script = "import inkdot, sys\ninkdot.open_display().show((bytes(4736), 296, 128))\nprint(*sys.modules)"
    loaded = run_with_rig(script, Rig(config_of("badger2040"))).decode()
    assert "_placement" in loaded
    assert [name for name in ("_queue", "async", "_assume", "_framebuffer", "canvas") if name in loaded] == []


def test_a_board_loads_only_its_own_driver():
    script = "import inkdot, sys\ninkdot.open_display()\nprint(*sys.modules)"
    loaded = run_with_rig(script, Rig(config_of("pico-epaper-7.5"))).decode().split()
    drivers = {name.split(".")[2] for name in loaded if name.startswith("inkdot.drivers.")}
    assert drivers == {"device", "display", "epaper", "_uc81xx", "uc8179", "spi"}


@pytest.mark.parametrize("rotate", (0, 90, 180, 270))
def test_800x480_in_a_fragmented_80_kb_heap(rotate):
    rig = Rig(config_of("pico-epaper-7.5", rotate=rotate))
    picture = noise(rig.glass().size)
    script = "display = inkdot.open_display()\nstream(0, 0, display.width, display.height)"
    run_with_rig(START + fragmenting(4096) + script, rig, heap="80k", stdin=picture.tobytes())
    assert shows(rig, picture)
    assert sum(size for size in rig.model.writes if size >= 250) >= 2 * 48_000
    assert len(rig.model.writes) < 600


def test_the_sharp_timer_needs_no_heap():
    rig = Rig(config_of("pico-sharp-2.7"))
    script = """
import inkdot, micropython
display = inkdot.open_display()
micropython.heap_lock()
display._toggle(None)
display._toggle(None)
micropython.heap_unlock()
"""
    run_with_rig(script, rig)
    assert len(rig.model.vcom_toggles) == 2


def test_four_greys_in_an_80_kb_heap():
    rig, data = Rig(config_of("pico-epaper-7.5")), random.Random(0).randbytes(96_000)
    script = "display = inkdot.open_display()\nstream(0, 0, 800, 480, 4)"
    run_with_rig(START + script, rig, heap="80k", stdin=data)
    assert shows(rig, Image.frombytes("L", (800, 480), data, "raw", "L;2"))
