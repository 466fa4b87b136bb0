"""Glyphs from the functions of a font module that has no tables for the kernel, and their cache.

Those are modules of font_to_py and its kin, of version 1, and of glyphs over 255 dots.
"""

from inkdot._platform import TYPE_CHECKING, const, load_native
from inkdot.surface import check_coords
from inkdot.text._faces import loaded

if TYPE_CHECKING:
    from typing import Any

    Glyph = tuple[Any, int, int, int, int, int]  # packed rows, advance, width, height, left and top

substitute = load_native("inkdot.text._glyphs_viper").substitute

# A module takes longer to find a glyph than a kernel to draw it, so the latest are cached, up to this size.
_CACHE_BYTES = const(4096)
_ENTRY_BYTES = const(64)
_QUESTION_MARK = const(0x3F)
_NOTHING = (b"", 0, 0, 0, 0, 0)

_cache_bytes = 0


class Loader:
    def __init__(self, font: "Any", height: int, baseline: int) -> None:
        self._font, self._height = font, height
        self._get_ch, self._vertical, self._reverse = font.get_ch, not font.hmap(), font.reverse()
        self._glyphs: dict[int, Glyph] = {}
        self.face = height, baseline, b"", 0, b"", b"", self._cached

    def _cached(self, code: int) -> "Glyph":
        return self._glyphs.get(code) or self._load(code)

    def _find(self, code: int) -> "Glyph | None":
        """The module's own glyph, or None if it lacks one."""
        if hasattr(self._font, "get_glyph"):
            glyph = self._font.get_glyph(chr(code))
            return glyph and self._checked(code, *glyph)
        stored, _, width = self._cell(code)
        if stored is None:
            return None
        # Most modules answer for what they lack with one default glyph. That serves for all that is visible.
        if code > 0x7F and substitute(code) <= 0x2D:
            default, _, default_width = self._cell(0xFFFF)
            if default is not None and (bytes(default), default_width) == (bytes(stored), width):
                return None
        return self._checked(code, stored, width, width, self._height, 0, 0)

    def _cell(self, code: int) -> "Any":
        try:
            return self._get_ch(chr(code))
        except LookupError:
            return None, 0, 0

    def _load(self, wanted: int) -> "Glyph":
        global _cache_bytes
        code = wanted
        while not (glyph := self._find(code) or self._stand_in(code)):
            code = substitute(code)
        size = len(glyph[0]) + _ENTRY_BYTES
        if _cache_bytes + size > _CACHE_BYTES:
            loaded.clear()
            self._glyphs.clear()
            _cache_bytes = 0
        _cache_bytes += size
        loaded[self._font] = self.face
        self._glyphs[wanted] = glyph
        return glyph

    def _stand_in(self, code: int) -> "Glyph | None":
        """What a missing character becomes if no other can take its place: a gap, a box or nothing."""
        height = self._height
        width = min(8, height // 2 + 1)
        if code == 0x20:
            return b"", width, 0, 0, 0, 0
        if code == _QUESTION_MARK:
            edge, sides = 0xFF00 >> width & 0xFF, 0x80 | 0x100 >> width
            rows = bytes(edge if row in (0, height - 1) else sides for row in range(height))
            return rows, width + 1, width, height, 0, 0
        return _NOTHING if substitute(code) < 0 else None

    def _checked(
        self, code: int, stored: "Any", advance: int, width: int, height: int, left: int, top: int
    ) -> "Glyph":
        """The glyph as packed rows of the right length, whatever the module's mapping."""
        check_coords(advance, width, left, top)
        vertical, size = self._vertical, (width + 7 >> 3) * height
        if (width | height) >> 14 or len(stored) < ((height + 7 >> 3) * width if vertical else size):
            raise ValueError(f"the font's glyph for {chr(code)!r} is too short for {width}x{height}")
        if vertical or self._reverse:
            # Unreversed, rows start in bit 7 but columns in bit 0.
            rows = _remapped(stored, width, height, vertical, 7 if vertical and self._reverse else 0)
        else:
            rows = bytearray(stored[:size])
        return rows, advance, width, height, left, top


def _remapped(glyph: bytes, width: int, height: int, vertical: bool, flip: int) -> bytearray:
    """A glyph stored by rows or by columns, as packed rows. `flip` is 7 if bit 7 comes first."""
    stride = (width + 7) >> 3
    rows = bytearray(stride * height)
    lines, length = (width, height) if vertical else (height, width)
    size = (length + 7) >> 3
    for at in range(lines * size):
        byte = glyph[at]
        for bit in range(8 if byte else 0):
            if byte >> (bit ^ flip) & 1:
                x, y = at % size * 8 + bit, at // size
                if x < length:
                    if vertical:
                        x, y = y, x
                    rows[y * stride + (x >> 3)] |= 0x80 >> (x & 7)
    return rows
