"""Seeded text scenes: a script for any Python, and the lines that it has to print."""

import random

import numpy as np
from PIL import Image

from inkdot.canvas import Canvas, grey
from inkdot.text import _font
from inkdot_host.text._font_module import module_source
from inkdot_host.text._glyphs import Glyph, RasterFont
from tests.reference import text as reference

REPERTOIRE = [*map(chr, [*range(0x20, 0x7F), *range(0xA0, 0x100)]), *_font.EXTRAS]
_CELLS = np.unpackbits(np.frombuffer(_font.GLYPHS, np.uint8)).reshape(-1, 10, 8)[:, :, :6].astype(bool)
_IN_FONTS = "aMi.é€\xa0\x7f\x01\x9fĀ→😀 -?"
_LETTERS = _IN_FONTS + "語\u2009\u202f\u200b\ufe0f\ufeff\u2212" + " " * 5 + "\n\t\r"
_GREY = 100

_SCRIPT = """
from inkdot import bands, text
from inkdot.canvas import XOR, Canvas, grey

class Font:
    def __init__(self, height, hmap, reverse, glyphs):
        self.height, self.hmap, self.reverse = lambda: height, lambda: hmap, lambda: reverse
        self.baseline = lambda: height - 2
        self.stored, self.rows = glyphs, height

    def get_ch(self, character):
        if character not in self.stored and self.reverse():
            return None, 0, 0
        # The others raise KeyError, or give their default glyph.
        glyph, width = self.stored.get(character, self.stored["?"]) if self.hmap() else self.stored[character]
        return memoryview(glyph), self.rows, width

class Module:
    def __init__(self, source):
        names = {{}}
        exec(source, names)
        for name in names:
            setattr(self, name, names[name])

fonts = [None] + [Font(*font) for font in {fonts!a}] + [Module(source) for source in {modules!a}]
inks = {{0: 0, 1: 1, 2: XOR, 3: grey({grey}), None: None}}
for size, clip, font, string, x, y, ink, paper, options in {scenes!a}:
    def draw(canvas):
        global below
        canvas.fill_rect(0, 0, size[0] // 2, size[1], 1)
        canvas.clip(*clip)
        before = canvas.visible()
        below = canvas.text(string, x, y, inks[ink], font=fonts[font], paper=inks[paper], **options)
        assert canvas.visible() == before

    banded = "".join(bytes(band).hex() for band in bands.render(size[0], size[1], draw, rows=7))
    canvas = Canvas(*size)
    draw(canvas)
    assert banded == bytes(canvas.buffer).hex()
    del options["align"], options["valign"]
    width, height = text.measure(string, font=fonts[font], **options)
    del options["rotate"]
    lines = text.wrap(string, font=fonts[font], **options)
    print(bytes(canvas.buffer).hex(), below, width, height, "\\n".join(lines).encode().hex() or "-")
"""


def built_in(character):
    return _CELLS[REPERTOIRE.index(character) if character in REPERTOIRE else -1]


def _font_of_cells(seed, height, hmap, reverse):
    """Stored as font_to_py documents it: by rows from bit 7, or by columns from bit 0; or bit-reversed."""
    generator = np.random.default_rng(seed)
    cells = {c: generator.random((height, generator.integers(1, 19))) < 0.5 for c in _IN_FONTS + "…" * hmap}
    order = "big" if hmap != reverse else "little"
    stored = {
        c: (np.packbits(cell if hmap else cell.T, axis=1, bitorder=order).tobytes(), cell.shape[1])
        for c, cell in cells.items()
    }
    glyphs = {c: reference.Glyph(cell, 0, cell.shape[1]) for c, cell in cells.items()}
    return reference.Font(glyphs, height, height - 2), (height, hmap, reverse, stored)


def _font_with_bearings(seed, extras, widest):
    """A module of version 2, whose glyphs overhang. With an advance over 255 it has no tables."""
    generator = np.random.default_rng(seed)
    glyphs, written = {}, {}
    for character in sorted(_IN_FONTS + extras):
        top, left, width, advance = map(int, generator.integers([0, -3, 1, 1], [6, 4, 19, 15]))
        advance = widest if character == "Ā" else max(advance, left + width - 6)
        dots = generator.random((generator.integers(1, 7), width)) < 0.5
        glyphs[character] = reference.Glyph(
            np.pad(dots, ((top, 11 - top - len(dots)), (0, 0))), left, advance
        )
        written[character] = Glyph(Image.fromarray(dots), left, top - 8, advance)
    return reference.Font(glyphs, 11, 8), module_source(RasterFont("random", 11, 8, written), [], {})


def script_and_output(count):
    mappings = [(13, True, False), (8, True, True), (9, False, False), (17, False, True)]
    cells, stored = zip(*(_font_of_cells(seed, *each) for seed, each in enumerate(mappings)), strict=True)
    kinds = [("…\u2009", 30), ("", 255), ("", 256)]
    tables, modules = zip(*(_font_with_bearings(seed, *each) for seed, each in enumerate(kinds)), strict=True)
    fonts = [
        reference.Font({c: reference.Glyph(built_in(c), 0, 6) for c in REPERTOIRE}, 10, 8),
        *cells,
        *tables,
    ]
    chance = random.Random(5)
    scenes, expected = [], []
    for number in range(count):
        size = chance.choice([1, 7, 8, 9, 61, 122, 122]), chance.randint(1, 50)
        clip = chance.choice([(0, 0, *size), tuple(chance.randint(0, side) for side in size * 2)])
        font = chance.choice([0, 0, 0, 0, 1, 2, 3, 4, 5, 5, 6, 7])
        string = "".join(chance.choices(_LETTERS, k=chance.randint(0, 30)))
        x, y = chance.randint(-40, size[0] // 2), chance.randint(-20, size[1] // 2)
        if number % 32 == 0:
            x = chance.choice([-(2**29), 2**29])
        choices = {
            "scale": [1, 1, 2, 3, 9],
            "align": ["left", "center", "right"],
            "valign": ["top", "middle", "bottom", "baseline"],
            "width": [None, chance.randint(1, 130)],
            "height": [None, chance.randint(1, 60)],
            "spacing": [0, 3, -2],
            "rotate": [0, 0, 0, 90, 180, 270],
        }
        plain = number % 4 == 1
        options = {name: values[0] if plain else chance.choice(values) for name, values in choices.items()}
        ink, paper = chance.randrange(4), None if plain else chance.choice([None, None, 0, 1, 2, 3])
        scenes.append((size, clip, font, string, x, y, ink, paper, options))
        expected.append(_outcome(size, clip, fonts[font], string, x, y, ink, paper, options))
    return _SCRIPT.format(fonts=stored, modules=modules, scenes=scenes, grey=_GREY), expected


def _outcome(size, clip, font, string, x, y, ink, paper, options):
    rows, columns = np.indices(size[::-1])
    shown = (
        (columns >= clip[0]) & (columns < clip[0] + clip[2]) & (rows >= clip[1]) & (rows < clip[1] + clip[3])
    )
    tile = Canvas(8, 8)
    tile.fill(grey(_GREY))
    pattern = np.unpackbits(np.frombuffer(tile.buffer, np.uint8)).reshape(8, 8)[rows % 8, columns % 8] > 0

    def painted(before, counts, ink):
        after = before ^ (counts % 2 == 1) if ink == 2 else {0: False, 1: True, 3: pattern, None: before}[ink]
        return np.where(shown & (counts > 0), after, before)

    counts, box, below = reference.coverage(rows.shape, font, string, x, y, **options)
    after = painted(painted(columns < size[0] // 2, box * 1, paper), counts, ink)
    width, height = reference.size(font, string, **options)
    lines = "\n".join(reference.lines_of(font, string, **options)).encode().hex()
    return f"{np.packbits(after, axis=1).tobytes().hex()} {below} {width} {height} {lines or '-'}"
