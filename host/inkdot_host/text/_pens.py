"""Measuring and drawing a run: text in one font, one size and one direction."""

import unicodedata
from functools import cache, cached_property
from typing import Protocol

from PIL import Image, ImageDraw, ImageFont, features

from inkdot_host.text import _bidi, _emoji
from inkdot_host.text._characters import is_selector, is_visible
from inkdot_host.text._fallback import clusters
from inkdot_host.text._typeface import Typeface

Box = tuple[int, int, int, int]  # left, top, right and bottom, from the start of the baseline

_JOINERS = "\u200c\u200d"
_RIGHT_TO_LEFT_OVERRIDE = "\u202e"


class Pen(Protocol):
    def advance(self, text: str, backwards: bool) -> int: ...

    def box(self, text: str, backwards: bool) -> Box: ...

    def ink(self, text: str, backwards: bool) -> Image.Image:
        """What is in the box, as white."""


def pen_for(typeface: Typeface, size: int) -> Pen:
    return EmojiPen(typeface, size) if typeface.colour_size else LetterPen(typeface, size)


def can_shape() -> bool:
    return bool(features.check("raqm"))


def needs_shaping(text: str) -> bool:
    return not text.isascii() and any(
        unicodedata.bidirectional(c) in ("R", "AL")
        or (unicodedata.category(c)[0] == "M" and not is_selector(c))
        or c >= "\U000e0100"  # a variant of a Chinese character
        for c in set(text)
    )


class LetterPen:
    """FreeType, with hinting for 1-bit output. A bitmap font is enlarged by a whole factor."""

    def __init__(self, typeface: Typeface, size: int) -> None:
        self._typeface, self._size = typeface, size
        self._plain = typeface.at(size)
        self._has = cache(typeface.has)
        self.scale = max(1, size // typeface.strike) if typeface.strike else 1
        self.pitch = sum(self._plain.getmetrics()) * self.scale

    def advance(self, text: str, backwards: bool) -> int:
        font, text, direction = self._prepare(text, backwards)
        return round(font.getlength(text, "1", direction)) * self.scale

    def box(self, text: str, backwards: bool) -> Box:
        font, text, direction = self._prepare(text, backwards)
        left, top, right, bottom = (
            int(v) * self.scale for v in font.getbbox(text, "1", direction, anchor="ls")
        )
        return left, top, right, bottom

    def ink(self, text: str, backwards: bool) -> Image.Image:
        left, top, right, bottom = (edge // self.scale for edge in self.box(text, backwards))
        font, text, direction = self._prepare(text, backwards)
        image = Image.new("1", (max(1, right - left), max(1, bottom - top)))
        ImageDraw.Draw(image).text((-left, -top), text, 1, font, "ls", direction=direction)
        return image.resize((image.width * self.scale, image.height * self.scale), Image.Resampling.NEAREST)

    @cached_property
    def _shaping(self) -> ImageFont.FreeTypeFont:
        return self._typeface.at(self._size, shaped=True)

    def _prepare(self, text: str, backwards: bool) -> tuple[ImageFont.FreeTypeFont, str, str | None]:
        if text.isascii() and not backwards:
            return self._plain, text, None
        shaped = can_shape() and needs_shaping(text)
        text = "".join(c if is_visible(c) else self._unseen(c, shaped) for c in text)
        if shaped:
            if backwards and "L" in _bidi.classes(
                text
            ):  # Raqm works out the order again, from this run alone
                text = _RIGHT_TO_LEFT_OVERRIDE + text
            return self._shaping, text, "rtl" if backwards else "ltr"
        return self._plain, _bidi.mirror("".join(reversed(clusters(text)))) if backwards else text, None

    def _unseen(self, character: str, shaped: bool) -> str:
        """What to draw for a character without ink, for which a font may have only its box."""
        if unicodedata.category(character) == "Zs":
            return character if self._has(character) else " "
        return character if shaped and (character in _JOINERS or is_selector(character)) else ""


class EmojiPen:
    """Each emoji is a little taller than the letters' size, and reaches below the baseline as they do."""

    def __init__(self, typeface: Typeface, size: int) -> None:
        self._typeface = typeface
        self._height, self._descent = size + size // 8, size // 4
        self._gap = 1 + size // 32
        self._drawing = cache(lambda cluster: _emoji.line_drawing(self._picture(cluster), self._height))

    def advance(self, text: str, backwards: bool) -> int:
        return sum(self._width(cluster) for cluster in clusters(text))

    def box(self, text: str, backwards: bool) -> Box:
        return 0, self._descent - self._height, self.advance(text, backwards), self._descent

    def ink(self, text: str, backwards: bool) -> Image.Image:
        image, x = Image.new("1", (self.advance(text, backwards), self._height)), 0
        for cluster in clusters(text)[:: -1 if backwards else 1]:
            image.paste(self._drawing(cluster), (x + self._gap // 2, 0))
            x += self._width(cluster)
        return image

    def _width(self, cluster: str) -> int:
        return _emoji.width_at(self._picture(cluster), self._height) + self._gap

    def _picture(self, cluster: str) -> Image.Image:
        return self._typeface.picture(cluster if can_shape() else "".join(filter(is_visible, cluster)))
