"""A driver on a simulated board, and pictures to give it."""

import contextlib
import random
from types import SimpleNamespace

from PIL import Image

import inkdot
from inkdot_host.hardware import board_names, load_board
from inkdot_host.sim._rig import Rig

DISPLAY_BOARDS = [name for name in board_names() if "printer" not in name]
ROTATIONS = (0, 90, 180, 270)
# One board for each family of driver, and for each way in which it keeps or streams its picture
FAMILIES = (
    "pico-ssd1306",
    "pico-oled-1.3",
    "pico-st7567",
    "pico-pcd8544",
    "pico-sharp-2.7",
    "pico-epaper-2.13",
    "badger2040",
    "esp32-epaper-4.26",
    "pico-epaper-7.5",
)


def config_of(name, **display):
    config = load_board(name).config
    config["display"].update(display)
    return config


def small(name):
    """The keys that shrink a large panel, whose every picture takes plain Python most of a second."""
    return {"width": 64, "height": 48} if name in ("pico-sharp-2.7", "pico-epaper-7.5") else {}


@contextlib.contextmanager
def opened(name, facts=None, **display):
    """Yields the driver and its rig. `display` replaces keys of the board's [display] table."""
    with Rig(config_of(name, **display), overrides=facts) as rig:
        yield inkdot.open_display(), rig


def noise(size, seed=0):
    width, height = size if isinstance(size, tuple) else (size.width, size.height)
    return Image.frombytes("1", (width, height), random.Random(seed).randbytes((width + 7) // 8 * height))


def canvas(picture):
    return SimpleNamespace(width=picture.width, height=picture.height, buffer=picture.tobytes())


def stream(display, picture, x=0, y=0, *, rows=7, **options):
    """Send the picture as a region, a few rows at a time."""
    data, size = picture.tobytes(), (picture.width + 7) // 8 * rows
    display.begin(x, y, picture.width, picture.height, **options)
    for start in range(0, len(data), size):
        display.write(data[start : start + size])
    display.finish()


def pasted(picture, patch, x, y):
    result = picture.copy()
    result.paste(patch, (x, y))
    return result


def shows(rig, picture):
    glass = rig.glass()
    return (glass.mode, glass.size, glass.tobytes()) == (picture.mode, picture.size, picture.tobytes())


def kinds(rig):
    return [refresh.kind for refresh in rig.model.refreshes if refresh.kind != "none"]


def refuse_large_buffers(monkeypatch, module, limit=2048):
    """Make the module's large allocations fail, as they do in a fragmented heap."""

    def small_only(size):
        if size > limit:
            raise MemoryError
        return bytearray(size)

    monkeypatch.setattr(f"inkdot.drivers.{module}.bytearray", small_only, raising=False)


def fragmenting(hole):
    """MicroPython source that leaves the free heap in pieces of about `hole` bytes."""
    return f"""
import gc
kept, holes = [None] * 32, [None] * 32
try:
    for index in range(32):
        holes[index] = bytearray({hole})
        kept[index] = bytearray(256)
except MemoryError:
    pass
for index in range(32):
    holes[index] = None
gc.collect()
try:
    bytearray({hole * 3 // 2})
    raise AssertionError("the heap is not fragmented")
except MemoryError:
    pass
"""
