"""Text at a whole multiple of its font's size."""

from inkdot._port import TYPE_CHECKING, native
from inkdot.surface import SKIP, WHITE, edges, new_surface, paste

if TYPE_CHECKING:
    from typing import Any

    from inkdot.surface import Surface

_widen = native("inkdot.text._glyphs_viper").widen


def paint_enlarged(
    surface: "Surface", pen: bytes, face: "Any", line: str, x: int, y: int, scale: int
) -> None:
    """Only the part that shows, and a row of it at a time, so that large text needs little memory."""
    left, top, right, bottom = edges(surface)
    first_column, first_row = max(0, (left - x) // scale), max(0, (top - y) // scale)
    width = min(face.measure(line), (right - 1 - x) // scale + 1) - first_column
    height = min(face.height, (bottom - 1 - y) // scale + 1) - first_row
    if width < 1 or height < 1:
        return
    bits, _ = small = new_surface(width, height)
    face.paint(small, WHITE, line, -first_column, -first_row)
    x += first_column * scale
    for number in range(height):
        row = bytearray((width * scale + 7) >> 3)
        if _widen(bits, row, number * ((width + 7) >> 3), width, scale):
            top = y + (first_row + number) * scale
            paste(surface, pen, SKIP, bytes(row) * scale, width * scale, scale, x, top)
