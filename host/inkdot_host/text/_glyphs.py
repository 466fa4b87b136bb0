"""A font at one size, as 1-bit glyphs with their metrics: what every font format is written from."""

import bisect
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass

from PIL import Image, ImageDraw

from inkdot_host.errors import FontError
from inkdot_host.text import _emoji
from inkdot_host.text._characters import is_visible
from inkdot_host.text._typeface import Typeface

_DEFAULT_HEIGHT = 16


@dataclass(frozen=True)
class Glyph:
    """A character's dots, cropped to their bounding box, and their place from its origin on the baseline."""

    dots: Image.Image
    left: int  # may be negative, and the dots may reach past the advance
    top: int  # negative above the baseline
    advance: int

    @property
    def bottom(self) -> int:
        return self.top + self.dots.height


@dataclass(frozen=True)
class RasterFont:
    title: str
    height: int  # of a line, which holds every glyph's dots
    baseline: int  # the rows above it
    glyphs: Mapping[str, Glyph]  # in the order of their code points

    @property
    def monospaced(self) -> bool:
        return len({glyph.advance for glyph in self.glyphs.values()} - {0}) == 1


def rasterize(typeface: Typeface, characters: str, height: int | None, size: int | None) -> RasterFont:
    """The characters at `size`, or as large as fits `height`. With both, `height` is only the line's."""
    title = typeface.title or "font"
    if typeface.colour_size:
        rows = size or height or _DEFAULT_HEIGHT
        glyphs = {c: _line_drawing(typeface, c, rows) for c in characters}
        ascent, descent = rows - rows // 5, rows // 5
    elif typeface.strike and not size:
        own = rasterize(typeface, characters, None, typeface.strike)
        if height and height % own.height:
            raise FontError(
                f"{typeface.name} is a bitmap font {own.height} dots high; give a multiple of that, or none"
            )
        return (
            rasterize(typeface, characters, None, height // own.height * typeface.strike) if height else own
        )
    else:
        if not size:
            height = height or _DEFAULT_HEIGHT
            size = _largest_size(typeface, characters, height)
        typeface.check_size(size)
        glyphs = _glyphs(typeface, characters, size)
        ascent, descent = _ink_extent(glyphs)
        if not height:
            line = (rows * typeface.factor(size) for rows in typeface.at(size).getmetrics())
            ascent, descent = map(max, (ascent, descent), line)
    height = height or ascent + descent
    if ascent + descent > height:
        raise FontError(
            f"at size {size} these characters of {typeface.name} are {ascent + descent} dots high; "
            "give at least that height, or none"
        )
    return RasterFont(title, height, ascent + (height - ascent - descent) // 2, glyphs)


def _largest_size(typeface: Typeface, characters: str, height: int) -> int:
    """The largest size at which the characters fit. For a pixel font, a multiple of its grid if any."""

    def extent(size: int) -> int:
        font = typeface.at(size)
        boxes = [font.getbbox(character, "1", anchor="ls") for character in characters]
        return int(max(box[3] for box in boxes) - min(box[1] for box in boxes)) * typeface.factor(size)

    if typeface.grid and 0 < (rows := extent(typeface.grid)) <= height:
        return height // rows * typeface.grid
    return max(1, bisect.bisect(range(1, 2 * height), height, key=extent))


def _ink_extent(glyphs: Mapping[str, Glyph]) -> tuple[int, int]:
    """How far the dots go above and below the baseline."""
    return max(-g.top for g in glyphs.values()), max(g.bottom for g in glyphs.values())


def _glyphs(typeface: Typeface, characters: str, size: int) -> dict[str, Glyph]:
    font, factor = typeface.at(size), typeface.factor(size)
    # Hinting can leave a monospaced font's advances a dot apart.
    cell = typeface.monospaced and not typeface.strike and round(font.getlength("0", "1"))
    glyphs = {}
    for character in characters:
        drawn = character
        if not (is_visible(character) or typeface.has(character)):
            # The font's box for a missing character must not stand in for a thin space.
            drawn = " " if unicodedata.category(character) == "Zs" else ""
        left, top, right, bottom = map(int, font.getbbox(drawn, "1", anchor="ls"))
        image = Image.new("1", (right - left, bottom - top))
        ImageDraw.Draw(image).text((-left, -top), drawn, 1, font, "ls")
        if factor > 1 and image.getbbox():
            image = image.resize((image.width * factor, image.height * factor), Image.Resampling.NEAREST)
        advance = max(0, round(font.getlength(drawn, "1")))
        advance = round(advance / cell) * cell if cell else advance
        glyphs[character] = _cropped(image, left * factor, top * factor, advance * factor)
    return glyphs


def _line_drawing(typeface: Typeface, character: str, rows: int) -> Glyph:
    """A colour font's glyph."""
    image = Image.new("1", (rows // 2, rows))
    if is_visible(character) and typeface.has(character):
        image = _emoji.line_drawing(typeface.colour_glyph(character), rows)
    return _cropped(image, 0, rows // 5 - rows, image.width)


def _cropped(image: Image.Image, left: int, top: int, advance: int) -> Glyph:
    if box := image.getbbox():
        return Glyph(image.crop(box), left + box[0], top + box[1], advance)
    return Glyph(Image.new("1", (0, 0)), 0, 0, advance)
