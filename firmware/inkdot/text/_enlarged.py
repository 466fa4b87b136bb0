"""Text at a whole multiple of its font's size."""

from inkdot._port import TYPE_CHECKING, native
from inkdot.canvas import Canvas

if TYPE_CHECKING:
    from typing import Any

kernels = native("inkdot.text._glyphs_viper")


def paint(canvas: Canvas, face: "Any", line: str, x: int, y: int, ink: int, scale: int) -> None:
    """Only the part that shows, and a row of it at a time, so that large text needs little memory."""
    left, top, columns, rows = canvas.visible()
    first_column, first_row = max(0, (left - x) // scale), max(0, (top - y) // scale)
    width = min(face.measure(line), (left + columns - 1 - x) // scale + 1) - first_column
    height = min(face.height, (top + rows - 1 - y) // scale + 1) - first_row
    if width < 1 or height < 1:
        return
    small = Canvas(width, height)
    face.paint(small, line, -first_column, -first_row, 1)
    x += first_column * scale
    for number in range(height):
        row = bytearray((width * scale + 7) >> 3)
        if kernels.widen(small.buffer, row, number * ((width + 7) >> 3), width, scale):
            block = (bytes(row) * scale, width * scale, scale)
            canvas.blit(block, x, y + (first_row + number) * scale, ink=ink, paper=None)
