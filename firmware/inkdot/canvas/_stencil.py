"""Shapes that are built up in several passes, and yet must touch each pixel once."""

from inkdot._port import TYPE_CHECKING, const
from inkdot.canvas import Canvas

if TYPE_CHECKING:
    from collections.abc import Callable

_STRIP_BYTES = const(2048)


def through_stencil(
    canvas: Canvas,
    left: int,
    top: int,
    right: int,
    bottom: int,
    ink: int,
    cut: "Callable[[Canvas, int, int], None]",
) -> None:
    """Apply `ink` where `cut(stencil, x, y)` leaves white on each black strip, whose corner is at (x, y).

    The four edges bound the shape, and include their own pixels.
    """
    job = canvas._job
    left, right = max(left, job[0]), min(right + 1, job[2])
    top, bottom = max(top, job[1]), min(bottom + 1, job[3])
    if left < right and top < bottom:
        rows = min(bottom - top, _STRIP_BYTES // ((right - left + 7) >> 3))
        stencil = Canvas(right - left, rows)
        for y in range(top, bottom, rows):
            stencil.fill(0)
            cut(stencil, left, y)
            canvas.blit(stencil, left, y, 0, ink=ink)
