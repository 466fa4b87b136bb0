"""Rasterizers, which measure a run of text in one font, size and direction, and render it in white."""

import re
import unicodedata
from functools import cache, cached_property

from PIL import Image, ImageDraw, ImageFont, features

from inkdot_host.text import _bidi, _emoji
from inkdot_host.text._characters import is_selector, is_visible
from inkdot_host.text._fallback import graphemes
from inkdot_host.text._typeface import Typeface

Box = tuple[int, int, int, int]  # left, top, right and bottom, from the start of the baseline

_HEBREW_LETTER = re.compile("[\u05d0-\u05ea]")
_JOINERS = "\u200c\u200d"
_RIGHT_TO_LEFT_OVERRIDE = "\u202e"


def can_shape() -> bool:
    return bool(features.check("raqm"))


def needs_shaping(text: str) -> bool:
    return not text.isascii() and any(
        unicodedata.bidirectional(c) in ("R", "AL")
        or (unicodedata.category(c)[0] == "M" and not is_selector(c))
        or c >= "\U000e0100"  # a variant of a Chinese character
        for c in set(text)
    )


class GlyphRasterizer:
    """Rasterizes with FreeType, hinted for 1-bit output. A bitmap font is enlarged by a whole factor."""

    def __init__(self, typeface: Typeface, size: int) -> None:
        self._typeface, self._size = typeface, size
        self._plain = typeface.at(size)
        self.scale = typeface.factor(size)
        self.line_height = sum(self._plain.getmetrics()) * self.scale

    def advance(self, text: str, rtl: bool) -> int:
        font, text, direction = self._prepare(text, rtl)
        return round(font.getlength(text, "1", direction)) * self.scale

    def bbox(self, text: str, rtl: bool) -> Box:
        font, text, direction = self._prepare(text, rtl)
        left, top, right, bottom = (
            int(v) * self.scale for v in font.getbbox(text, "1", direction, anchor="ls")
        )
        return left, top, right, bottom

    def render(self, text: str, rtl: bool) -> Image.Image:
        left, top, right, bottom = (edge // self.scale for edge in self.bbox(text, rtl))
        font, text, direction = self._prepare(text, rtl)
        image = Image.new("1", (max(1, right - left), max(1, bottom - top)))
        ImageDraw.Draw(image).text((-left, -top), text, 1, font, "ls", direction=direction)
        return image.resize((image.width * self.scale, image.height * self.scale), Image.Resampling.NEAREST)

    @cached_property
    def _shaping(self) -> ImageFont.FreeTypeFont:
        return self._typeface.at(self._size, shaped=True)

    def _prepare(self, text: str, rtl: bool) -> tuple[ImageFont.FreeTypeFont, str, str | None]:
        if text.isascii() and not rtl:
            return self._plain, text, None
        shaped = can_shape() and needs_shaping(text)
        text = "".join(c if is_visible(c) else self._replace_invisible(c, shaped) for c in text)
        if shaped:
            # Raqm works out the order again, from this run alone.
            if rtl and "L" in _bidi.classes(text):
                text = _RIGHT_TO_LEFT_OVERRIDE + text
            return self._shaping, text, "rtl" if rtl else "ltr"
        return self._plain, _bidi.mirror("".join(reversed(graphemes(text)))) if rtl else text, None

    def _replace_invisible(self, character: str, shaped: bool) -> str:
        """What to draw for a character without ink, for which a font may have only its box."""
        if unicodedata.category(character) == "Zs":
            return character if self._typeface.has(character) else " "
        return character if shaped and (character in _JOINERS or is_selector(character)) else ""


class EmojiRasterizer:
    """Rasterizes colour emoji as line drawings, a little taller than the letters and as low."""

    def __init__(self, typeface: Typeface, size: int) -> None:
        self._typeface = typeface
        self._height, self._descent = size + size // 8, size // 4
        self._gap = 1 + size // 32
        self._drawing = cache(lambda cluster: _emoji.line_drawing(self._colour_glyph(cluster), self._height))

    def advance(self, text: str, rtl: bool) -> int:
        return sum(self._width(cluster) for cluster in graphemes(text))

    def bbox(self, text: str, rtl: bool) -> Box:
        return 0, self._descent - self._height, self.advance(text, rtl), self._descent

    def render(self, text: str, rtl: bool) -> Image.Image:
        image, x = Image.new("1", (self.advance(text, rtl), self._height)), 0
        for cluster in graphemes(text)[:: -1 if rtl else 1]:
            image.paste(self._drawing(cluster), (x + self._gap // 2, 0))
            x += self._width(cluster)
        return image

    def _width(self, cluster: str) -> int:
        return _emoji.width_at(self._colour_glyph(cluster), self._height) + self._gap

    def _colour_glyph(self, cluster: str) -> Image.Image:
        return self._typeface.colour_glyph(cluster if can_shape() else "".join(filter(is_visible, cluster)))


Rasterizer = GlyphRasterizer | EmojiRasterizer


def least_advance(rasterizer: Rasterizer, cluster: str) -> float:
    """A low estimate of a letter's width in a word. Kerning takes a little, and joining may take most."""
    is_joined = needs_shaping(cluster) and not _HEBREW_LETTER.fullmatch(cluster)
    return (0.3 if is_joined else 0.98) * rasterizer.advance(cluster, False)
