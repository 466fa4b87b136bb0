"""Polygons, and what they share with curves."""

from array import array

from inkdot._port import TYPE_CHECKING, native
from inkdot.canvas._ink import XOR, check, pen_for

if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from inkdot.canvas import Canvas

    Painter = Callable[[Canvas, list[int], list[int], int], None]

line = native("inkdot.canvas._line_viper")


def poly(self: "Canvas", x: int, y: int, coords: "Sequence[int]", ink: int, fill: bool = False) -> None:
    """A closed polygon through x0, y0, x1, y1, ..., moved by (x, y). Filling follows the even-odd rule."""
    if len(coords) & 1:
        raise ValueError(f"a polygon needs an x and a y for each corner, not {len(coords)} numbers")
    if len(coords):
        paint(self, x, y, coords, ink, _filled if fill else _outline)


def paint(canvas: "Canvas", x: int, y: int, coords: "Sequence[int]", ink: int, painter: "Painter") -> None:
    """Run a painter that stays within the box of its points, but may visit a pixel more than once."""
    pen_for(ink)
    xs = [x + coords[i] for i in range(0, len(coords), 2)]
    ys = [y + coords[i] for i in range(1, len(coords), 2)]
    left, top, right, bottom = min(xs), min(ys), max(xs), max(ys)
    if (left | top | right | bottom) >> 29:
        check(left, top, right, bottom)
    if bottom < canvas._job[1] or top >= canvas._job[3]:
        return
    if ink != XOR:
        painter(canvas, xs, ys, ink)
        return
    from inkdot.canvas._stencil import through_stencil

    def cut(stencil: "Canvas", dx: int, dy: int) -> None:
        painter(stencil, [u - dx for u in xs], [v - dy for v in ys], 1)

    through_stencil(canvas, left, top, right, bottom, ink, cut)


def _outline(canvas: "Canvas", xs: "list[int]", ys: "list[int]", ink: int) -> None:
    for i in range(len(xs)):
        line.thin(canvas, xs[i - 1], ys[i - 1], xs[i], ys[i], ink, None)


def _filled(canvas: "Canvas", xs: "list[int]", ys: "list[int]", ink: int) -> None:
    polygon = native("inkdot.canvas._polygon_viper")

    top = max(canvas._job[1], min(ys))
    bottom = min(canvas._job[3], max(ys))
    edges = array("i", bytearray(32 * len(xs)))
    size = 0
    for i in range(len(xs)):
        upper, lower = (i - 1, i) if ys[i - 1] < ys[i] else (i, i - 1)
        y, end = ys[upper], ys[lower]
        if y < end and y < bottom and end > top:
            dx, dy = xs[lower] - xs[upper], end - y
            run = dy - 1 + ((top - y) * dx if y < top else 0)
            edges[size] = y if y > top else top
            edges[size + 1] = end
            edges[size + 2] = polygon.BIAS + xs[upper] + run // dy
            edges[size + 3] = run % dy
            edges[size + 4] = polygon.BIAS + (dx // dy if dy > 1 else 0)
            edges[size + 5] = dx % dy
            edges[size + 6] = dy
            size += 7
    if size:
        polygon.fill(canvas, pen_for(ink), edges, size, top, bottom)
    _outline(canvas, xs, ys, ink)
