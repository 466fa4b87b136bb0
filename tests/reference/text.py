"""Text layout from its definition."""

import re
from typing import NamedTuple

import numpy as np

_STAND_INS = {
    "[\xa0\u2000-\u200a\u202f\u205f\u3000]": " ",
    "[\u2010-\u2012\u2212]": "-",
    "[\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufe00-\ufe0f\ufeff]": "",
}


class Glyph(NamedTuple):
    dots: np.ndarray  # as high as the line
    left: int
    advance: int


class Font(NamedTuple):
    glyphs: dict
    height: int
    baseline: int

    def glyphs_of(self, line):
        for character in line:
            if character not in self.glyphs:
                unknown = "\ufffd" if "\ufffd" in self.glyphs else "?"
                found = (other for pattern, other in _STAND_INS.items() if re.match(pattern, character))
                character = next(found, unknown)
            if character:
                yield self.glyphs[character]

    def width(self, line):
        return sum(glyph.advance for glyph in self.glyphs_of(line))


def wrap(font, paragraph, width):
    """Each line is the longest run of whole words that fits, or else the longest run of characters.

    It comes with the rest of the paragraph from its start on.
    """
    lines = []
    rest = paragraph.rstrip(" ")
    while rest:
        ends = [word.end() for word in re.finditer("[^ ]+", rest) if font.width(rest[: word.end()]) <= width]
        if not ends and rest[0] == " ":
            rest = rest.lstrip(" ")
            continue
        ends = ends or [n for n in range(1, len(rest) + 1) if n == 1 or font.width(rest[:n]) <= width]
        lines.append((rest[: ends[-1]], rest))
        rest = rest[ends[-1] :].lstrip(" ")
    return lines or [("", "")]


def lines_of(font, string, *, scale=1, width=None, height=None, spacing=0, **_):
    paragraphs = string.replace("\r", "").replace("\t", " " * 4).split("\n")
    room = width // scale if width else np.inf
    lines = [line for part in paragraphs for line in (wrap(font, part, room) if width else [(part, part)])]
    shown = [line for line, _ in lines]
    while height and shown[1:] and depth(font, shown, scale, spacing) > height:
        shown.pop()
    if any(line.strip(" ") for line, _ in lines[len(shown) :]):
        ellipsis = "…" if "…" in font.glyphs else "..."
        rest = lines[len(shown) - 1][1]
        while rest and font.width(rest + ellipsis) > room:
            rest = rest[:-1]
        shown[-1] = rest.rstrip(" ") + ellipsis
    return shown


def depth(font, lines, scale, spacing):
    return len(lines) * (font.height * scale + spacing) - spacing


def size(font, string, *, scale=1, spacing=0, rotate=0, **options):
    lines = lines_of(font, string, scale=scale, spacing=spacing, **options)
    upright = max(map(font.width, lines)) * scale, depth(font, lines, scale, spacing)
    return upright[:: -1 if rotate % 180 else 1]


def coverage(shape, font, string, x, y, *, align="left", valign="top", rotate=0, **options):
    """How many times each pixel is drawn, which pixels lie behind the text, and the y of what follows."""
    scale, spacing = options.get("scale", 1), options.get("spacing", 0)
    width, height = options.get("width"), options.get("height")
    lines = lines_of(font, string, **options)
    widest, deep = size(font, string, **options)

    def share(spare, where):
        return {"center": spare // 2, "middle": spare // 2, "right": spare, "bottom": spare}.get(where, 0)

    # Upright, from the caller's point.
    left = 0 if width else share(-widest, align)
    top = -font.baseline * scale if valign == "baseline" else 0 if height else share(-deep, valign)
    across, down = width or widest, height or deep
    line_top = top + share(down - deep, valign)
    dots = [np.zeros((2, 0), int)]
    for line in lines:
        pen = share((width or 0) - font.width(line) * scale, align)
        for glyph in font.glyphs_of(line):
            enlarged = glyph.dots.repeat(scale, 0).repeat(scale, 1)
            dots.append(np.nonzero(enlarged) + np.array([[line_top], [pen + glyph.left * scale]]))
            pen += glyph.advance * scale
        line_top += font.height * scale + spacing

    rows, columns = np.hstack(dots) - np.array([[top], [left]])
    for _ in range(rotate // 90):
        rows, columns, across, down = columns, down - 1 - rows, down, across
    left, top = (x, y) if rotate else (x + left, y + top)
    rows, columns = rows + top, columns + left
    inside = (rows >= 0) & (rows < shape[0]) & (columns >= 0) & (columns < shape[1])
    counts = np.zeros(shape, int)
    np.add.at(counts, (rows[inside], columns[inside]), 1)
    rows, columns = np.indices(shape)
    box = (rows >= top) & (rows < top + down) & (columns >= left) & (columns < left + across)
    return counts * box if height else counts, box, y + (down if rotate else line_top)
