"""Outline and bitmap fonts behind one interface, rendered by FreeType with hinting for 1-bit output."""

import io
import os
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from PIL import ImageFont

from inkdot_host.errors import FontError
from inkdot_host.text import _bdf

LARGEST = 2000

_NO_CHARACTER = "\U0010ffff"
_STRIKE_SIZES = range(1, 257)


@dataclass(frozen=True)
class Typeface:
    name: str
    data: bytes
    index: int = 0  # within a collection
    smallest: int = 8  # below this size it is not legible
    strike: int | None = None  # the one size of a bitmap font

    def sizes(self) -> range:
        """The sizes worth trying. A bitmap font grows by whole factors."""
        return range(self.strike or self.smallest, LARGEST + 1, self.strike or 1)

    def at(self, size: int, *, shaped: bool = False) -> tuple[ImageFont.FreeTypeFont, int]:
        """The font to draw with, and the factor by which to enlarge the drawing."""
        if self.strike and size % self.strike:
            raise FontError(
                f"{self.name} is a bitmap font; choose a size that is a multiple of {self.strike}"
            )
        # Only the basic layout uses the hinted advances, without which small text is unevenly spaced.
        layout = None if shaped else ImageFont.Layout.BASIC
        font = ImageFont.truetype(
            io.BytesIO(self.data), self.strike or size, self.index, layout_engine=layout
        )
        return font, size // self.strike if self.strike else 1

    def lacking(self, text: Iterable[str]) -> list[str]:
        """The visible characters of `text` for which it has no glyph."""
        absent = self._look(_NO_CHARACTER)
        return [c for c in sorted(set(text)) if is_visible(c) and self._look(c) == absent]

    @cached_property
    def _sample(self) -> ImageFont.FreeTypeFont:
        return self.at(self.strike or 32)[0]

    def _look(self, character: str) -> tuple[object, ...]:
        mask, offset = self._sample.getmask2(character, "1")
        return mask.size, offset, bytes(mask)


def is_visible(character: str) -> bool:
    return unicodedata.category(character) not in ("Cc", "Cf", "Zs", "Zl", "Zp") and not (
        "\ufe00" <= character <= "\ufe0f"
    )


def load(path: str | os.PathLike[str], index: int = 0) -> Typeface:
    try:
        data = Path(path).read_bytes()
    except OSError as error:
        raise FontError(f"cannot read {path}: {error.strerror}") from None
    sizes: Iterable[int] = _STRIKE_SIZES
    if _bdf.is_bdf(data):
        data, height = _bdf.rewrite(data, str(path))
        sizes = [height] if height in _STRIKE_SIZES else []
    elif _opens(data, 255, index) and _opens(data, 256, index):
        return Typeface(str(path), data, index)
    strike = next((size for size in sizes if _opens(data, size, index)), None)
    if strike is None:
        raise FontError(f"{path} is not a font, or is damaged; give a TTF, OTF, BDF or PCF file")
    return Typeface(str(path), data, index, strike=strike)


def _opens(data: bytes, size: int, index: int) -> bool:
    try:
        ImageFont.truetype(io.BytesIO(data), size, index)
    except OSError:
        return False
    return True


def pillow_typeface() -> Typeface:
    """Pillow's own Aileron, which has no hints and so needs some size."""
    font = ImageFont.load_default(16)
    assert isinstance(font, ImageFont.FreeTypeFont)
    return Typeface("Pillow's font", font.font_bytes, smallest=20)


def board_typeface() -> Typeface:
    data, height = _bdf.built_in()
    return Typeface("the built-in font", data, strike=height)


def listed(characters: list[str]) -> str:
    """Characters for a message: the first few, by code point too, as a terminal may lack them as well."""
    names = ", ".join(f"{c if c.isprintable() else ''} (U+{ord(c):04X})".lstrip() for c in characters[:5])
    return names + (f" and {len(characters) - 5} more" if len(characters) > 5 else "")
