"""The stand-in `framebuf` against MicroPython's own."""

import random
import sys

import pytest

from inkdot_host.programs._micropython import _framebuf
from tests.support.micropython import run_micropython

FORMATS = {
    "MONO_VLSB": 1,
    "MONO_HLSB": 1,
    "MONO_HMSB": 1,
    "GS2_HMSB": 2,
    "GS4_HMSB": 4,
    "GS8": 8,
    "RGB565": 16,
}
BUFFERS, CALLS = 25, 40  # a format

# Both Pythons run this. A buffer starts as noise, so that a stray or a missing write shows.
PLAYER = """
from array import array
from binascii import crc32
import framebuf
def noise(size, seed):
    return bytearray((seed + i * 73 + i * i // 3) & 255 for i in range(size))
for line in lines:
    try:
        if line[0] == "=":
            size, shape = eval(line[1:])
            buffer = noise(size, size)
            fb = framebuf.FrameBuffer(buffer, *shape)
            result = None
        else:
            result = eval("fb." + line)
    except (ValueError, TypeError) as error:
        result = type(error).__name__
    print(result, crc32(buffer))
"""


def picture(rng, format, width, height):
    """The size of a buffer that is large enough, and the other arguments of a FrameBuffer."""
    stride = rng.choice([[], [width + rng.randrange(12)]])
    size = ((stride or [width])[0] + 8) * (height + 8) * FORMATS[format] // 8
    return size, ", ".join(map(str, (width, height, f"framebuf.{format}", *stride)))


def source(rng, format, width, height):
    size, shape = picture(rng, format, width, height)
    return f"{rng.choice(['', 'framebuf.FrameBuffer'])}(noise({size}, {rng.randrange(256)}), {shape})"


def call(rng, format, width, height):
    def x():
        return rng.randint(-10, width + 10)

    def y():
        return rng.randint(-10, height + 10)

    def size():
        return rng.choice([rng.randint(-2, 4), rng.randint(0, 40)])

    c, f = rng.choice([0, 1, -1, 2, 256, rng.randrange(1 << 16)]), rng.random() < 0.5
    corners = [each for _ in range(rng.randint(0, 7)) for each in (x() - 9, y() - 9)]
    words = "".join(rng.choices([*map(chr, range(1, 128)), "é", "€"], k=rng.randrange(6)))
    other = rng.choice([each for each in FORMATS if FORMATS[each] <= 4])
    sprite = source(rng, other, rng.randint(1, 20), rng.randint(1, 20))
    return rng.choice(
        [
            f"fill({c})" if rng.random() < 0.3 else f"pixel({x()}, {y()})",
            f"pixel({x()}, {y()}, {c})",
            f"{rng.choice('hv')}line({x()}, {y()}, {size()}, {c})",
            f"line({x()}, {y()}, {x()}, {y()}, {c})",
            f"rect({x()}, {y()}, {size()}, {size()}, {c}, {f})",
            f"fill_rect({x()}, {y()}, {size()}, {size()}, {c})",
            f"ellipse({x()}, {y()}, {abs(size())}, {abs(size())}, {c}, {f}, {rng.choice([15, size() & 15])})",
            f"poly({rng.randint(0, 18)}, {rng.randint(0, 18)}, array('h', {corners}), {c}, {f})",
            f"text({words!a}, {x()}, {y()}, {c})",
            f"scroll({rng.choice([0, size() - 5])}, {rng.choice([0, size() - 5])})",
            f"blit({source(rng, rng.choice([*FORMATS]), 9, 11)}, {x()}, {y()}, {rng.randint(-1, 2)})",
            f"blit({sprite}, {x()}, {y()}, {rng.randint(-1, 2)}, {source(rng, format, 16, 1)})",
        ]
    )


def compare(lines, capsys, monkeypatch):
    theirs = run_micropython(f"lines = {lines!a}\n{PLAYER}").decode().splitlines()
    monkeypatch.setitem(sys.modules, "framebuf", _framebuf)
    exec(PLAYER, {"lines": lines})
    for line, mine, real in zip(lines, capsys.readouterr().out.splitlines(), theirs, strict=True):
        assert mine == real, line


@pytest.mark.parametrize("format", FORMATS)
def test_seeded_calls_give_the_same_bytes(format, capsys, monkeypatch):
    rng, lines = random.Random(format), []
    for _ in range(BUFFERS):
        width, height = rng.randint(1, 60), rng.randint(1, 50)
        size, shape = picture(rng, format, width, height)
        lines += [f"={size}, ({shape})", *(call(rng, format, width, height) for _ in range(CALLS))]
    compare(lines, capsys, monkeypatch)


def test_every_character_is_the_same(capsys, monkeypatch):
    texts = [f"text({chr(code)!a}, 0, 0, {code & 1})" for code in range(160)]
    compare([line for text in texts for line in ("=8, (8, 8, 0)", text)], capsys, monkeypatch)


def test_the_same_arguments_are_refused(capsys, monkeypatch):
    sizes = [f"={size}, (9, 9, {format}, 13)" for format in range(8) for size in range(1, 230)]
    shapes = ["=99, (0, 1, 0)", "=99, (8, 8, 0, 7)", "=99, (8, 8, 0)"]
    calls = [
        "pixel(1.0, 1, 1)",
        "line(0, 0, 2.5, 1, 1)",
        "text(5, 0, 0)",
        "fill(c=1)",
        "poly(0, 0, [1, 2], 1)",
    ]
    compare(sizes + shapes + calls, capsys, monkeypatch)
