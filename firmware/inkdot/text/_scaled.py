"""Text at a whole multiple of its font's size."""

from inkdot._platform import TYPE_CHECKING, load_native
from inkdot.surface import NULL_PEN, WHITE, bitblt, clip_box, new_surface

if TYPE_CHECKING:
    from typing import Any

    from inkdot.surface import Surface

scale_row = load_native("inkdot.text._glyphs_viper").scale_row


def paint_scaled(surface: "Surface", pen: bytes, face: "Any", line: str, x: int, y: int, scale: int) -> None:
    """Draw a line enlarged: only its visible part, a row at a time, so that it needs little memory."""
    left, top, right, bottom = clip_box(surface)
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
        if scale_row(bits, row, number * ((width + 7) >> 3), width, scale):
            top = y + (first_row + number) * scale
            bitblt(surface, pen, NULL_PEN, bytes(row) * scale, width * scale, scale, x, top, None)
