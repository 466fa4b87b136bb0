"""A stencil buffer, for shapes that are built in several passes but must touch each pixel once."""

from inkdot._platform import TYPE_CHECKING, const
from inkdot.surface import BLACK, MAX_COORD, NULL_PEN, WHITE, bitblt, clip_box, fill_rect, move_band, new_band

if TYPE_CHECKING:
    from collections.abc import Callable

    from inkdot.surface import Surface

_STRIP_BYTES = const(2048)


def through_stencil(
    surface: "Surface", pen: bytes, box: "tuple[int, ...]", draw: "Callable[..., None]", *arguments: object
) -> None:
    """Draw where `draw(stencil, WHITE, *arguments)` does, within a box, a strip of rows at a time."""
    left, top, right, bottom = clip_box(surface)
    left, right = max(left, box[0]) & ~7, min(right, box[2])
    top, bottom = max(top, box[1]), min(bottom, box[3])
    if left < right and top < bottom:
        rows = min(bottom - top, _STRIP_BYTES // ((right - left + 7) >> 3))
        bits, _ = stencil = new_band(left, right, rows)
        for y in range(top, bottom, rows):
            move_band(stencil, y, y + rows, left)
            fill_rect(stencil, BLACK, 0, y, MAX_COORD, rows)
            draw(stencil, WHITE, *arguments)
            bitblt(surface, pen, NULL_PEN, memoryview(bits)[left >> 3 :], right - left, rows, left, y, None)
