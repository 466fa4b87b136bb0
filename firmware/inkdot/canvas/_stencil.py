"""Shapes that are built up in several passes, and yet must touch each pixel once."""

from inkdot._port import TYPE_CHECKING, const
from inkdot.surface import BLACK, SKIP, box, edges, new_surface, paste

if TYPE_CHECKING:
    from collections.abc import Callable

    from inkdot.surface import Surface

_STRIP_BYTES = const(2048)


def through_stencil(
    surface: "Surface", pen: bytes, bounds: "tuple[int, ...]", cut: "Callable[[Surface, int, int], None]"
) -> None:
    """Draw where `cut(stencil, x, y)` leaves white on each black strip, whose corner is at (x, y).

    `bounds` are the shape's first column and row, and its last ones.
    """
    left, top, right, bottom = edges(surface)
    left, right = max(left, bounds[0]), min(right, bounds[2] + 1)
    top, bottom = max(top, bounds[1]), min(bottom, bounds[3] + 1)
    if left < right and top < bottom:
        width = right - left
        rows = min(bottom - top, _STRIP_BYTES // ((width + 7) >> 3))
        bits, _ = stencil = new_surface(width, rows)
        for y in range(top, bottom, rows):
            box(stencil, BLACK, 0, 0, width, rows)
            cut(stencil, left, y)
            paste(surface, pen, SKIP, bits, width, rows, left, y)
