"""Font files of every kind behind one interface."""

import gzip
import io
import os
import zlib
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache, partial
from pathlib import Path

from PIL import Image, ImageFont

from inkdot_host.errors import FontError
from inkdot_host.text import _bdf, _coverage, _emoji, _pcf, _sfnt
from inkdot_host.text._characters import is_visible

MAX_FONT_SIZE = 2000

_NO_CHARACTER = "\U0010ffff"
_STRIKE_SIZES = range(1, 257)
_MAX_UNPACKED_BYTES = 128_000_000
_GRID_SAMPLE = "S8aegkR2%&"
_MAX_STEPS = 48  # unlike rows in a large glyph of a pixel font; a curve has many more


@dataclass(frozen=True, eq=False)
class Typeface:
    name: str
    data: bytes = field(repr=False)
    index: int = 0  # within a collection
    min_size: int = 8  # below this size it is not legible
    strike: int | None = None  # the one size of a bitmap font
    colour_size: int | None = None  # the size at which a font of coloured pictures is read
    codes: Container[int] | None = None  # its code points, where they are known without drawing
    bitmap: _bdf.BitmapFont | None = field(default=None, repr=False)  # what a BDF or PCF file holds
    warnings: Sequence[str] = ()  # about its file

    def sizes(self) -> range:
        """The sizes worth trying. A bitmap or pixel font grows by whole factors."""
        step = self.strike or self.grid
        return range(step or self.min_size, MAX_FONT_SIZE + 1, step or 1)

    def factor(self, size: int) -> int:
        """By how much to enlarge what the font `at` this size draws."""
        if self.strike:
            return max(1, size // self.strike)
        return size // self.grid if self.grid and not size % self.grid else 1

    def has_size(self, size: int | None) -> bool:
        return not (size and self.strike and size % self.strike)

    def check_size(self, size: int | None) -> None:
        if not self.has_size(size):
            raise FontError(
                f"{self.name} is a bitmap font; choose a size that is a multiple of {self.strike}"
            )

    def size_warnings(self, size: int | None) -> list[str]:
        if size and self.grid and size % self.grid:
            return [f"{self.name} is a pixel font, uneven at size {size}; choose a multiple of {self.grid}"]
        return []

    def at(self, size: int, *, shaped: bool = False) -> ImageFont.FreeTypeFont:
        """The font to draw with. One that comes in a single size keeps it."""
        return self._open(size // self.factor(size), shaped)

    @cached_property
    def grid(self) -> int | None:
        """The size of a pixel font, whose outlines are squares, at which each of them is one dot."""
        if self.strike or self.colour_size:
            return None
        sample = "".join(filter(self.has, _GRID_SAMPLE))
        # This look spares other fonts the import of fontTools.
        mask = self._open(255).getmask(sample[:1], "1")
        dots, width = bytes(mask), mask.size[0]
        if not dots or len({dots[at : at + width] for at in range(0, len(dots), width)}) > _MAX_STEPS:
            return None
        return _sfnt.pixel_grid(self.data, self.index, sample)

    @cached_property
    def glyph_names(self) -> Mapping[int, str]:
        """All its code points, with the names of their glyphs."""
        if self.bitmap:
            return {code: self.bitmap.names.get(code, "") for code in self.bitmap.codes}
        return _sfnt.glyph_names(self.data, self.index)

    @cached_property
    def copyright(self) -> str:
        if self.bitmap:
            return self.bitmap.properties.get("COPYRIGHT", "")
        return _sfnt.copyright_notice(self.data, self.index)

    @cached_property
    def has(self) -> Callable[[str], bool]:
        """A function that tells whether it has a glyph for a character."""
        if (codes := self.codes) is not None:
            return lambda character: ord(character) in codes
        notdef = self._glyph_bitmap(_NO_CHARACTER)
        return cache(lambda character: character == " " or self._glyph_bitmap(character) != notdef)

    def missing(self, text: Iterable[str]) -> list[str]:
        """The visible characters of `text` for which it has no glyph."""
        return [c for c in sorted(set(text)) if is_visible(c) and not self.has(c)]

    @cached_property
    def title(self) -> str:
        """Its family and style."""
        return " ".join(filter(None, self._sample.getname()))

    @cached_property
    def monospaced(self) -> bool:
        return not self.missing("i0W") and len({self._sample.getlength(c, "1") for c in "i0W "}) == 1

    @cached_property
    def colour_glyph(self) -> Callable[[str], Image.Image]:
        """A function that gives a colour font's glyph for a character or a joined sequence."""
        return lru_cache(512)(partial(_emoji.colour_glyph, self.at(0, shaped=True)))

    @cached_property
    def _sample(self) -> ImageFont.FreeTypeFont:
        return self._open(32)

    def _open(self, size: int, shaped: bool = False) -> ImageFont.FreeTypeFont:
        # Only the basic layout uses the hinted advances, without which small text is unevenly spaced.
        layout = None if shaped else ImageFont.Layout.BASIC
        size = self.strike or self.colour_size or size
        return ImageFont.truetype(io.BytesIO(self.data), size, self.index, layout_engine=layout)

    def _glyph_bitmap(self, character: str) -> tuple[object, ...]:
        mask, offset = self._sample.getmask2(character, "1")
        return mask.size, offset, bytes(mask)


def load(path: str | os.PathLike[str], index: int = 0) -> Typeface:
    name, data = str(path), _read(path)
    damaged = FontError(f"{path} is not a font, or is damaged; give a TTF, OTF, BDF or PCF file")
    if _bdf.is_bdf(data) or _pcf.is_pcf(data):
        typeface = _from_bitmap_font(name, (_pcf if _pcf.is_pcf(data) else _bdf).read(data, name))
        if not typeface.sizes() or not _opens(typeface.data, typeface.sizes()[0], 0):
            raise damaged
        return typeface

    typeface = Typeface(name, data, index)
    scalable = _opens(data, 255, index) and _opens(data, 256, index)
    if _coverage.is_coloured(data, index):
        if size := _coverage.largest_colour_strike(data, index) or scalable * _emoji.DRAWING_SIZE:
            return _from_colour_font(typeface, size, scalable)
    elif scalable:
        if _opens(data, 255, index, "symb") and (mapped := _sfnt.with_unicode_map(data, index)):
            return Typeface(name, mapped)
        return typeface
    elif strike := next((size for size in _STRIKE_SIZES if _opens(data, size, index)), None):
        return replace(typeface, strike=strike)
    raise damaged


def _read(path: str | os.PathLike[str]) -> bytes:
    try:
        data = Path(path).read_bytes()
    except OSError as error:
        raise FontError(f"cannot read {path}: {error.strerror}") from None
    if data.startswith(b"\x1f\x8b"):
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(_MAX_UNPACKED_BYTES + 1)
        except (OSError, EOFError, zlib.error):
            raise FontError(f"{path} is cut off or damaged; fetch it again") from None
        if len(data) > _MAX_UNPACKED_BYTES:
            raise FontError(f"{path} unpacks to over {_MAX_UNPACKED_BYTES // 10**6} MB; choose another font")
    return data


def _opens(data: bytes, size: int, index: int, encoding: str = "") -> bool:
    try:
        ImageFont.truetype(io.BytesIO(data), size, index, encoding)
    except OSError:
        return False
    return True


def _from_bitmap_font(name: str, font: _bdf.BitmapFont) -> Typeface:
    strike = font.size if font.size > 0 else MAX_FONT_SIZE + 1
    codes = {0x20, *font.glyphs}
    return Typeface(name, font.as_bdf(), strike=strike, codes=codes, bitmap=font, warnings=font.warnings)


def _from_colour_font(plain: Typeface, size: int, scalable: bool) -> Typeface:
    """The typeface of a colour font. Black outlines, where it has those too, suit one colour better."""
    codes = _coverage.code_points(plain.data, plain.index)
    coloured = replace(plain, colour_size=size, codes=codes)
    samples = [chr(code) for code in sorted(codes, reverse=True) if is_visible(chr(code))]
    samples = samples[:: len(samples) // 8 + 1]
    try:
        outlines = plain.at(32) if scalable else None
        if outlines and all(any(outlines.getmask(c, "1")) for c in samples):
            return plain
        if any(coloured.colour_glyph(c).getbbox() for c in samples):
            return coloured
    except OSError:
        pass
    raise FontError(f"{plain.name} has a kind of colour glyph that Pillow cannot draw; choose another font")


def pillow_typeface() -> Typeface:
    """Pillow's own Aileron, which has no hints and so needs some size."""
    font = ImageFont.load_default(16)
    assert isinstance(font, ImageFont.FreeTypeFont)
    return Typeface("Pillow's font", font.font_bytes, min_size=20)


def board_typeface() -> Typeface:
    return _from_bitmap_font("the built-in font", _bdf.built_in())
