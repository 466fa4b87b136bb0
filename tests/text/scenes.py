"""Seeded text scenes: a script for any Python, and the lines that it has to print."""

import random

import numpy as np

from inkdot.text import _font
from tests.reference import text as reference

REPERTOIRE = [*map(chr, [*range(0x20, 0x7F), *range(0xA0, 0x100)]), *_font.EXTRAS]
_CELLS = np.unpackbits(np.frombuffer(_font.GLYPHS, np.uint8)).reshape(-1, 10, 8)[:, :, :6].astype(bool)
_LETTERS = "aMi.é€\xa0\x7f\x01\x9fĀ→語😀" + " " * 5 + "\n\t\r"

_SCRIPT = """
from inkdot import text
from inkdot.canvas import XOR, Canvas

class Font:
    def __init__(self, height, hmap, reverse, glyphs):
        self.height, self.hmap, self.reverse = lambda: height, lambda: hmap, lambda: reverse
        self.get_ch = lambda c: (memoryview(glyphs[c][0]), height, glyphs[c][1])

fonts = [None] + [Font(*font) for font in {fonts!a}]
for size, clip, font, string, x, y, ink, options in {scenes!a}:
    canvas = Canvas(*size)
    canvas.fill_rect(0, 0, size[0] // 2, size[1], 1)
    canvas.clip(*clip)
    below = canvas.text(string, x, y, (0, 1, XOR)[ink], font=fonts[font], **options)
    del options["align"]
    width, height = text.measure(string, font=fonts[font], **options)
    print(bytes(canvas.buffer).hex(), below, width, height)
"""


def built_in(character):
    return _CELLS[REPERTOIRE.index(character) if character in REPERTOIRE else -1]


def _random_font(seed, height, hmap, reverse):
    """Stored as font_to_py documents it: by rows from bit 7, or by columns from bit 0; or bit-reversed."""
    generator = np.random.default_rng(seed)
    glyphs = {c: generator.random((height, generator.integers(1, 19))) < 0.5 for c in _LETTERS}
    order = "big" if hmap != reverse else "little"
    stored = {
        c: (np.packbits(glyph if hmap else glyph.T, axis=1, bitorder=order).tobytes(), glyph.shape[1])
        for c, glyph in glyphs.items()
    }
    return glyphs.get, (height, hmap, reverse, stored)


def script_and_output(count):
    mappings = [(13, True, False), (8, True, True), (9, False, False), (17, False, True)]
    fonts, stored = zip(*(_random_font(seed, *mapping) for seed, mapping in enumerate(mappings)), strict=True)
    fonts = [built_in, *fonts]
    chance = random.Random(5)
    scenes, expected = [], []
    for number in range(count):
        size = chance.choice([1, 7, 8, 9, 61, 122, 122]), chance.randint(1, 40)
        clip = chance.choice([(0, 0, *size), tuple(chance.randint(0, side) for side in size * 2)])
        font = chance.choice([0, 0, 0, 1, 2, 3, 4])
        string = "".join(chance.choices(_LETTERS, k=chance.randint(0, 30)))
        x, y = chance.randint(-40, size[0]), chance.randint(-20, size[1] // 2)
        if number % 16 == 0:
            x = chance.choice([-(2**29), 2**29])
        ink = chance.randrange(3)
        options = {
            "scale": chance.choice([1, 1, 1, 2, 3, 9]),
            "align": chance.choice(["left", "center", "right"]),
            "width": chance.choice([None, chance.randint(1, 130)]),
            "spacing": chance.choice([0, 3, -2]),
        }
        scenes.append((size, clip, font, string, x, y, ink, options))
        expected.append(_outcome(size, clip, fonts[font], string, x, y, ink, options))
    return _SCRIPT.format(fonts=stored, scenes=scenes), expected


def _outcome(size, clip, font, string, x, y, ink, options):
    rows, columns = np.indices(size[::-1])
    before = columns < size[0] // 2
    counts = reference.coverage(before.shape, font, string, x, y, **options)
    counts *= (
        (columns >= clip[0]) & (columns < clip[0] + clip[2]) & (rows >= clip[1]) & (rows < clip[1] + clip[3])
    )
    after = [before & (counts == 0), before | (counts > 0), before ^ (counts % 2 == 1)][ink]

    scale, spacing = options["scale"], options["spacing"]
    lines = reference.lines_of(font, string, options["width"], scale)
    width = max(reference.line_width(font, line) for line in lines) * scale
    advance = len(lines) * (font(" ").shape[0] * scale + spacing)
    return f"{np.packbits(after, axis=1).tobytes().hex()} {y + advance} {width} {advance - spacing}"
