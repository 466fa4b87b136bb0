"""A module from `host font` or font_to_py as a face: `height`, `measure`, `fitting` and `paint`."""

from inkdot._port import TYPE_CHECKING, const, native

if TYPE_CHECKING:
    from typing import Any

    from inkdot.canvas import Canvas

kernels = native("inkdot.text._glyphs_viper")

# A module takes longer to find a glyph than a kernel to draw it, so the latest are kept, up to this size.
_KEPT_BYTES = const(4096)
_ENTRY_BYTES = const(48)

_kept: "dict[Any, dict[str, tuple[bytearray, int]]]" = {}  # by font, then by character
_kept_bytes = 0


class ModuleFace:
    def __init__(self, font: "Any") -> None:
        try:
            self._get = font.get_ch
            self.height: int = font.height()
            self._vertical = not font.hmap()
            self._reverse: bool = font.reverse()
        except AttributeError:
            raise ValueError("font must be an imported module made by `host font` or font_to_py")
        if not 0 < self.height < 1 << 14:
            raise ValueError(f"a font cannot be {self.height} dots high")
        self._font = font
        self._glyphs = _kept.get(font) or {}

    def measure(self, line: str) -> int:
        total = 0
        for character in line:
            total += (self._glyphs.get(character) or self._load(character))[1]
        return total

    def fitting(self, line: str, width: int) -> int:
        """How many of the line's first characters fit into `width`."""
        count = 0
        for character in line:
            width -= (self._glyphs.get(character) or self._load(character))[1]
            if width < 0:
                break
            count += 1
        return count

    def paint(self, canvas: "Canvas", line: str, x: int, y: int, ink: int) -> None:
        height, right, stamp = self.height, canvas.width, kernels.stamp
        for character in line:
            if x >= right:
                return
            rows, width = self._glyphs.get(character) or self._load(character)
            stamp(canvas, rows, width, height, x, y, ink)
            x += width

    def _load(self, character: str) -> "tuple[bytearray, int]":
        """Packed rows of the right length, whatever the module's mapping, and their width."""
        global _kept_bytes
        stored, _, width = self._get(character)
        height, vertical = self.height, self._vertical
        size = ((width + 7) >> 3) * height
        if width >> 14 or len(stored) < (((height + 7) >> 3) * width if vertical else size):
            raise ValueError(f"the font's glyph for {character!r} is too short for {width}x{height}")
        if vertical or self._reverse:
            rows = bytearray(size)
            # Unreversed, rows start in bit 7 but columns in bit 0.
            kernels.remap(stored, rows, width, height, int(vertical), 7 if vertical and self._reverse else 0)
        else:
            rows = bytearray(stored)

        if _kept_bytes + size > _KEPT_BYTES:
            _kept.clear()
            self._glyphs.clear()
            _kept_bytes = 0
        _kept_bytes += size + _ENTRY_BYTES
        _kept[self._font] = self._glyphs
        self._glyphs[character] = rows, width
        return rows, width
