"""Wrong arguments, the class itself, and life beside `framebuf`."""

import importlib
import inspect
import re
import sys

import pytest

from inkdot import transform
from inkdot.canvas import XOR, Canvas, grey, pattern
from inkdot.surface import _ink
from tests.support import thumb
from tests.support.micropython import copy_firmware, run_micropython
from tests.support.paths import FIRMWARE
from tests.support.twice import on_both_pythons

NAMES = {"Canvas": Canvas, "XOR": XOR, "grey": grey, "pattern": pattern, "transform": transform}

REFUSED = {
    "Canvas(0, 4)": "1 to 16384 pixels a side",
    "Canvas(8, 16385)": "1 to 16384 pixels a side",
    "Canvas(9, 2, bytearray(3))": "needs a buffer of 4 bytes",
    "Canvas(8, 2, bytes(2))": "writable",
    "grey(256)": "0 to 255",
    "pattern(b'short')": "8 bytes",
    "pattern('a string')": "8 bytes",
    "pattern([256] * 8)": "8 bytes",
    "pattern(8)": "8 bytes",
    "c.points(0, 0, [(1, 2), (3, 4)], 1)": "one flat list",
    "c.poly(0, 0, [(1, 2), (3, 4), (5, 0)], 1, True)": "one flat list",
    "c.polyline(0, 0, [[1, 2], [3, 4]], 1, width=2)": "one flat list",
    "c.bezier(0, 0, [(1, 2), (3, 4), (5, 0)], 1)": "one flat list",
    "c.fill(b'12345678')": "pattern",
    "c.fill(b'12345678\\xff\\x09')": "pattern",
    "c.pixel(1, 1, [1])": "an ink is",
    "c.points(0, 0, (1, 2, 3), 1)": "an x and a y",
    "c.poly(0, 0, (1, 2, 3), 1, True)": "an x and a y",
    "c.blit(c, 0, 0, area=(1, 2))": "an area is",
    "c.blit(c, 0, 0, area=4)": "an area is",
    "c.rect(0, 0, 8, 8, 1, thickness=1 << 32)": "run from -2",
    "c.fill('white')": "an ink is",
    "c.circle(99, 99, 1, 0.5)": "an ink is",
    "c.pixel(1 << 32, 0, 1)": "run from -2",
    "c.fill_rect(0, 0, (1 << 32) + 4, 4, 1)": "run from -2",
    "c.rect(0, -(1 << 29) - 1, 4, 4, 1)": "run from -2",
    "c.line(0, 0, (1 << 29) + 1, 0, 1)": "run from -2",
    "c.line(0, 0, 4, 0, 1, width=1 << 30)": "run from -2",
    "c.dda_line(0, 0, 1 << 30, 0, 1)": "run from -2",
    "c.circle(0, 0, 1 << 64, 1)": "run from -2",
    "c.ellipse(0, 0, 1, 1 << 30, 1)": "run from -2",
    "c.arc(0, 0, 1 << 30, 0, 90, 1)": "run from -2",
    "c.round_rect(0, 0, 1 << 30, 5, 2, 1)": "run from -2",
    "c.poly(1 << 29, 0, (0, 0, 1, 1), 1)": "run from -2",
    "c.clip(1 << 32, 0, 4, 4)": "run from -2",
    "c.scroll(1 << 32, 0)": "run from -2",
    "c.blit(Canvas(1, 1), 1 << 32, 0)": "run from -2",
    "c.line(0, 0, 4, 4, 1, dash=3)": "a dash is",
    "c.line(0, 0, 4, 4, 1, dash=(0, 0))": "a dash is",
    "c.arc(4, 4, 3, 0, 22.5, 1)": "whole number of degrees",
    "c.poly(0, 0, (1, 2, 3), 1)": "an x and a y",
    "c.polyline(0, 0, (1, 2, 3), 1)": "an x and a y",
    "c.polyline(0, 0, (1 << 32, 2), 1)": "run from -2",
    "c.bezier(0, 0, (1, 2, 3, 4), 1)": "3 or 4 points",
    "c.blit(b'bits', 0, 0)": "a picture is",
    "c.blit((b'123', 9, 2), 0, 0)": "needs a buffer of 4 bytes",
    "c.blit((b'1', 8, -1), 0, 0)": "pixels a side",
    "c.blit((b'1', 1 << 19, 1 << 16), 0, 0)": "pixels a side",
    "c.blit((b'1', 8, 1), 0, 0, mask=(b'12', 8, 2))": "the mask is 8x2",
    "c.blit((b'12', 8, 2), 0, 0, mask=(b'1', 8, 2))": "needs a buffer of 2 bytes",
    "c.blit((b'1', 8, 1), 0, 0, -1, (b'1', 1, 1))": "two pixels",
    "transform.scale((b'1', 9, 1), 4, 4)": "needs a buffer of 2 bytes",
    "transform.scale(c, 0, 4)": "pixels a side",
    "transform.distort(c, (0, 0), 4, 4)": "8 numbers",
    "transform.rotate(c, 10, background=2)": "0 or 1",
}


@pytest.mark.parametrize("call", REFUSED)
def test_refusals(call):
    canvas = Canvas(8, 8)
    with pytest.raises(ValueError, match=REFUSED[call]):
        eval(call, NAMES | {"c": canvas})
    assert not any(canvas.buffer)


def test_refusals_on_micropython():
    script = f"""
from inkdot import transform
from inkdot.canvas import XOR, Canvas, grey, pattern
c = Canvas(8, 8)
for call in {list(REFUSED)}:
    try:
        print(eval(call))
    except ValueError as error:
        print(error)
assert not any(c.buffer)
"""
    for words, line in zip(REFUSED.values(), run_micropython(script).decode().splitlines(), strict=True):
        assert words in line


@pytest.mark.parametrize("form", ["source", "arm"])
def test_nonsense_never_writes_outside_the_buffer(form, tmp_path):
    """Any argument may be replaced by any oddity: the call draws or raises, and the margins stay."""
    script = """
import random
from inkdot.canvas import XOR, Canvas, grey
odd = (None, "a", 1.5, True, (), (1, 2), b"ab", -1, 0, 3, 13, 9, XOR)
odd += (1 << 29, -(1 << 29), 1 << 31, -(1 << 63))
sprite = (b"\\xff" * 8, 13, 4)
calls = (
    ("pixel", 1, 1, 1), ("hline", 1, 1, 9, 1), ("vline", 1, 1, 9, 1), ("rect", 1, 1, 5, 5, 1, 0),
    ("fill_rect", 1, 1, 5, 5, 1), ("line", 0, 0, 12, 8, 1), ("dda_line", 0, 0, 12, 8, 1),
    ("circle", 5, 5, 4, 1, 1), ("ellipse", 5, 5, 9, 2, 1, 0, 7), ("arc", 5, 5, 4, 0, 200, 1), ("fill", 1),
    ("round_rect", 0, 0, 9, 9, 2, 1), ("poly", 0, 0, (0, 0, 12, 3, 4, 8), 1, 1), ("scroll", 1, 1, 1),
    ("bezier", 0, 0, (0, 0, 12, 3, 4, 8), 1), ("blit", sprite, 1, 1, 0), ("clip", 1, 1, 9, 9),
    ("polyline", 0, 0, (0, 0, 12, 3, 4, 8), 1), ("text", "ab", 1, 1, 1),
    ("points", 0, 0, (0, 0, 12, 3, 4, 8), 1), ("poly", 0, 0, (0, 0, 12, 3, 4, 8), XOR, 0, 3),
    ("rect", 1, 1, 9, 9, 1, 0, 2), ("ellipse", 5, 5, 9, 4, 1, 0, 15, 2),
    ("blit", sprite, 1, 1, -1, None, 1, 0, sprite, (1, 1, 9, 2)),
)

def spoil(values):
    values = [spoil(value) if isinstance(value, tuple) else value for value in values]
    return tuple([random.choice(odd) if random.random() < 0.25 else value for value in values])

random.seed(1)
memory = bytearray(b"\\x5a" * 218)
canvas = Canvas(13, 9, memoryview(memory)[100:118])
canvas.width = canvas.height = 500
drawn = 0
for _ in range(30000):
    call = random.choice(calls)
    arguments = spoil(call[1:])
    options = {random.choice(("width", "dash")): random.choice(odd)} if call[0] == "line" else {}
    try:
        getattr(canvas, call[0])(*arguments, **options)
        drawn += 1
    except (TypeError, ValueError):
        pass
    assert memory[:100] == memory[118:] == b"\\x5a" * 100, (call, arguments)
    if random.random() < 0.3:
        canvas.clip()
print(drawn)
"""
    copy_firmware(tmp_path, form)
    assert int(run_micropython(script, folders=[tmp_path])) > 10000


def test_a_framebuf_program_gives_the_same_pixels():
    script = """
import array, framebuf
from inkdot.canvas import Canvas

class Driver(framebuf.FrameBuffer):
    def __init__(self):
        self.width, self.height, self.buffer = 11, 8, bytearray(b"inkdot 1bit")
        super().__init__(self.buffer, 11, 8, framebuf.MONO_VLSB)

def program(screen):
    screen.fill(0xFFFF)
    screen.fill_rect(1, 1, 9, 30, 0)
    screen.rect(3, 2, 40, 9, 0xFF)
    screen.rect(5, 4, 3, 3, -1, True)
    screen.hline(-3, 13, 200, 0)
    screen.vline(8, 5, 50, 1)
    screen.line(0, 0, 121, 30, 0)
    screen.ellipse(30, 20, 12, 12, 0, True, 0b1011)
    screen.poly(50, 2, array.array("h", (0, 0, 9, 0, 0, 9)), 0, True)
    screen.pixel(0, 3, 0)
    yield
    screen.blit(Driver(), -2, 20)
    screen.blit(framebuf.FrameBuffer(bytearray(b"sprite"), 12, 3, framebuf.MONO_HMSB), 5, 1, 1)
    screen.blit((b"sprite", 7, 3, framebuf.MONO_HLSB, 16), 4, 9)
    screen.blit((b"sprite", 16, 3, framebuf.MONO_HLSB), 3, 15, 0, (b"\\x80", 2, 1, framebuf.MONO_HLSB))
    yield
    for move in (3, 0), (0, 2), (-1, -5), (2, -1):
        screen.scroll(*move)
        yield

for width in 7, 8, 9, 122:
    canvas = Canvas(width, 32)
    theirs = Canvas(width, 32)
    frame = framebuf.FrameBuffer(theirs.buffer, width, 32, framebuf.MONO_HLSB)
    places = [(x, y) for x in range(-1, width + 1) for y in range(-1, 33)]
    for _ in zip(program(canvas), program(frame)):
        print([place for place in places if canvas.pixel(*place) != frame.pixel(*place)])
"""
    assert run_micropython(script).decode().splitlines() == ["[]"] * 24


def test_pixels_and_framebuffers_keep_to_the_clip_rectangle_and_the_band():
    """Both go to framebuf's C while nothing is clipped."""
    script = """
import framebuf
from inkdot import bands
from inkdot.canvas import Canvas
white = framebuf.FrameBuffer(bytearray(b"\\xff\\xff"), 2, 2, framebuf.MONO_HLSB)

def draw(canvas):
    canvas.clip(1, 0, 4, 1)
    canvas.pixel(0, 0, 1), canvas.pixel(1, 0, 1), canvas.blit(white, 4, 0)
    canvas.clip()
    canvas.pixel(0, 2, 1), canvas.blit(white, 6, 1)

for rows in 1, 3:
    print(b"".join(bytes(band) for band in bands.render(8, 3, draw, rows=rows)).hex())
canvas = Canvas(8, 3, bytearray(b"\\x80\\x40\\x20"))
canvas.blit(framebuf.FrameBuffer(canvas.buffer, 8, 3, framebuf.MONO_HLSB), 0, 1)
print(canvas.buffer.hex())
"""
    assert run_micropython(script).split() == [b"480383", b"480383", b"808040"]


@on_both_pythons
def test_a_pattern_may_come_from_an_array_of_wider_numbers(run):
    script = """
from array import array
from inkdot.canvas import Canvas, pattern

canvas = Canvas(8, 8)
canvas.fill(pattern(array("H", range(8))))
print(canvas.buffer.hex())
"""
    assert run(script) == ["0001020304050607"]


def test_patterns_that_a_program_makes_up_are_not_all_kept():
    canvas = Canvas(8, 8)
    for number in range(300):
        rows = number.to_bytes(8, "big")
        canvas.fill(pattern(rows))
        assert canvas.buffer == rows
    assert len(_ink.PENS) < 200


def test_everyday_drawing_allocates_nothing():
    script = """
import micropython
from inkdot.canvas import XOR, Canvas, grey
canvas, sprite = Canvas(64, 64), Canvas(9, 9)

def draw():
    canvas.clip(1, 1, 60, 60)
    canvas.fill(grey(99))
    canvas.pixel(3, 3, XOR)
    canvas.rect(2, 2, 30, 30, 0)
    canvas.line(-9, -5, 90, 70, 1)
    canvas.circle(30, 30, 20, XOR, True)
    canvas.circle(30, 30, 20, 0xFFFF)
    canvas.blit(sprite, -3, 5, ink=XOR, paper=None)

draw()
first = bytes(canvas.buffer)
canvas.fill(0)
micropython.heap_lock()
draw()
micropython.heap_unlock()
print(canvas.buffer == first)
"""
    assert run_micropython(script) == b"True\n"


@on_both_pythons
def test_an_override_can_call_super(run):
    script = """
from inkdot.canvas import Canvas

class Turned(Canvas):
    def poly(self, x, y, *rest):
        super().poly(y, x, *rest)

    def text(self, string, x, y):
        return super().text(string, y, x)

canvas = Turned(8, 8)
canvas.poly(1, 5, (0, 0), 1)
print(canvas.pixel(5, 1), canvas.text("", 3, 0), "bezier" in dir(Canvas), hasattr(canvas, "ark"))
"""
    assert run(script) == ["1 13 True False"]


def test_every_method_is_documented():
    methods = {name: value for name, value in vars(Canvas).items() if not name.startswith("_")}
    assert len(methods) == 21
    assert [name for name, value in methods.items() if not inspect.getdoc(value)] == []


def test_importing_canvas_loads_all_the_native_code_of_shapes_and_text(monkeypatch):
    folders = ("surface", "canvas", "text")
    kernels = {f"inkdot.{f}.{path.stem}" for f in folders for path in FIRMWARE.glob(f"inkdot/{f}/*_viper.py")}
    monkeypatch.setattr(sys, "platform", "esp32")
    with thumb.enabled(fresh=True):
        importlib.import_module("inkdot.canvas")
        loaded = [name.replace("_thumb", "_viper") for name in sys.modules]
    assert kernels and kernels <= set(loaded)


def test_kernels_agree_on_the_slots_that_they_repeat():
    seen = {}
    for folder in ("surface", "canvas", "text"):
        for path in FIRMWARE.glob(f"inkdot/{folder}/*.py"):
            for name, number in re.findall(r"(?m)^(\w+) = const\((?:4 \* )?(\d+)\)", path.read_text()):
                seen.setdefault(name, set()).add(number)
    assert seen["_STRIDE"] == {"4"}
    assert {name for name, numbers in seen.items() if len(numbers) > 1} == {"_STRIP_BYTES"}


def test_a_subclass_may_keep_a_surface_of_its_own():
    class Screen(Canvas):
        def __init__(self):
            super().__init__(8, 1)
            self.surface = "such as a FrameBuffer on the same buffer"

    screen = Screen()
    screen.hline(0, 0, 4, 1)
    assert screen.buffer == b"\xf0"


@on_both_pythons
def test_a_subclass_or_a_sprite_may_have_private_names_of_its_own(run):
    script = """
from inkdot.canvas import Canvas

class Animation(Canvas):
    def __init__(self):
        super().__init__(8, 1)
        self._frame, self._bitmap = 3, b"abc"

class Sprite:
    buffer = _bitmap = b"\\x81"
    width, height = 8, 1

animation, canvas = Animation(), Canvas(8, 2)
animation.pixel(1, 0, 1)
animation.clip()
canvas.blit(animation, 0, 0)
canvas.blit(Sprite(), 0, 1)
print(canvas.buffer.hex(), animation._frame)
"""
    assert run(script) == ["4081 3"]
