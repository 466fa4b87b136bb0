"""A module from `host font` or font_to_py as a face: `height`, `measure` and `pieces`."""

from inkdot._port import TYPE_CHECKING
from inkdot._viper import text as kernels

if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any


class ModuleFace:
    def __init__(self, font: "Any") -> None:
        try:
            self._get = font.get_ch
            self.height: int = font.height()
            self._vertical = not font.hmap()
            self._reverse: bool = font.reverse()
        except AttributeError:
            raise ValueError("font must be an imported module made by `host font` or font_to_py")
        # Wrapping and aligning ask for each width many times, and a module's look-up is slow.
        self._widths: dict[str, int] = {}

    def measure(self, line: str) -> int:
        widths = self._widths
        total = 0
        for character in line:
            if character not in widths:
                widths[character] = self._get(character)[2]
            total += widths[character]
        return total

    def pieces(self, line: str, start: int, end: int) -> "Iterator[tuple[Any, int, int]]":
        """Packed rows that cover the line's columns from `start` to `end`, with their x and width."""
        height = self.height
        x = 0
        for character in line:
            if x >= end:
                return
            glyph, _, width = self._get(character)
            if width > 0 and x + width > start:
                size = ((width + 7) >> 3) * height
                if height < 1 or len(glyph) < (((height + 7) >> 3) * width if self._vertical else size):
                    raise ValueError(f"the font's glyph for {character!r} is too short for {width}x{height}")
                if self._vertical or self._reverse:
                    # Unreversed, rows start in bit 7 but columns in bit 0.
                    flip = 7 if self._vertical and self._reverse else 0
                    stored, glyph = glyph, bytearray(size)
                    kernels.remap(stored, glyph, width, height, int(self._vertical), flip)
                yield glyph, x, width
            x += width
