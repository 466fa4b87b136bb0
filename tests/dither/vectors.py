"""Seeded cases for every method, and one program that runs them on any Python."""

import functools

import numpy as np

from inkdot.dither import METHODS
from tests.reference import dither as reference
from tests.reference.dither_tables import KERNELS

WIDTHS = (1, 7, 8, 9, 122)
WITH_THUMB = ("threshold", "bayer8", "bayer16", "lines", "void25", "floyd-steinberg", "balanced")

# Guard bytes follow each row, as a kernel that overruns raises nothing.
PROGRAM = """
from inkdot import dither

def halftone(name, width, options, pixels):
    halftoner = dither.create(name, width, **options)
    size = (width * halftoner.levels // 2 + 7) // 8
    rows = []
    for y in range(len(pixels) // width):
        buffer = bytearray(b"\\xa5" * (size + 5))
        halftoner.row(memoryview(pixels)[y * width : (y + 1) * width], memoryview(buffer)[y % 4 + 1 :])
        rest = buffer[: y % 4 + 1] + buffer[y % 4 + 1 + size :]
        assert rest == b"\\xa5" * 5, name
        rows.append(bytes(buffer[y % 4 + 1 : y % 4 + 1 + size]))
    return b"".join(rows).hex()
"""


def picture(random, width, height):
    """Noise with runs of the greys that push errors furthest."""
    noise = random.integers(0, 256, (height, width))
    runs = random.choice([0, 1, 85, 127, 128, 170, 254, 255], (height, width // 4 + 1)).repeat(4, 1)
    return np.where(random.random((height, width)) < 0.5, noise, runs[:, :width]).astype(np.uint8)


def variants(name):
    yield {}
    yield {"levels": 4}
    if name in KERNELS:
        yield {"serpentine": True}
        yield {"serpentine": True, "levels": 4}
    if name == "threshold":
        yield from ({"level": level} for level in (1, 200, 255))
    if name == "random":
        yield from ({"seed": seed} for seed in (1, -1, 2**40 + 2**29 + 5))


@functools.cache
def cases(names=METHODS, widths=WIDTHS, height=6):
    """Arguments for the program's `halftone`, each with the reference's answer."""
    random = np.random.default_rng(2)
    found = []
    for name in names:
        for options in variants(name):
            for width in widths:
                # Narrow pictures are tall, to come round to the top of the largest tile.
                grey = picture(random, width, 70 if width == 9 and name not in KERNELS else height)
                expected = reference.pack(reference.halftone(grey, name, **options), options.get("levels", 2))
                found.append(((name, width, options, grey.tobytes()), expected.hex()))
    return found


def script(batch):
    """A program that prints a line for each case."""
    return PROGRAM + "".join(f"print(halftone(*{arguments!r}))\n" for arguments, _ in batch)


def failures(batch, lines):
    return [case[:3] for (case, expected), line in zip(batch, lines, strict=True) if line != expected]


def run_here(batch):
    names = {}
    exec(PROGRAM, names)
    return [names["halftone"](*arguments) for arguments, _ in batch]
