"""Shapes that a list of points gives: polygons, polylines, and what curves share with them."""

from array import array

from inkdot._port import TYPE_CHECKING, native
from inkdot.canvas._stencil import through_stencil
from inkdot.surface import INVERT, WHITE, check, edges

if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from inkdot.surface import Surface

    Painter = Callable[[Surface, bytes, list[int], list[int]], None]

_lines = native("inkdot.canvas._lines_viper")
thin_line, trace = _lines.thin_line, _lines.trace
fill_inside = native("inkdot.canvas._polygons_viper").fill_inside


def paint(
    surface: "Surface", pen: bytes, x: int, y: int, coords: "Sequence[int]", painter: "Painter"
) -> None:
    """Run a painter that stays within the box of its points, but may visit a pixel more than once."""
    if len(coords) & 1:
        raise ValueError(f"each point needs an x and a y, but there are {len(coords)} numbers")
    xs, ys = [], []
    for i in range(0, len(coords), 2):
        u, v = coords[i], coords[i + 1]
        check(u, v)
        xs.append(x + u)
        ys.append(y + v)
    if not xs:
        return
    left, first, right, last = min(xs), min(ys), max(xs), max(ys)
    check(left, first, right, last)
    if pen is INVERT:

        def cut(stencil: "Surface", dx: int, dy: int) -> None:
            painter(stencil, WHITE, [u - dx for u in xs], [v - dy for v in ys])

        through_stencil(surface, pen, (left, first, right, last), cut)
        return
    _, top, _, bottom = edges(surface)
    if last >= top and first < bottom:
        painter(surface, pen, xs, ys)


def polyline(surface: "Surface", pen: bytes, x: int, y: int, coords: "Sequence[int]") -> None:
    if pen is not INVERT and not len(coords) & 1:
        short = isinstance(coords, array) and len(bytes(coords[:1])) == 2
        try:
            trace(surface, pen, x, y, coords, len(coords), short)
            return
        except TypeError:
            pass  # `paint` says which number is wrong
    paint(surface, pen, x, y, coords, _joined)


def _joined(surface: "Surface", pen: bytes, xs: "list[int]", ys: "list[int]") -> None:
    x, y = xs[0], ys[0]
    for i in range(len(xs)):
        thin_line(surface, pen, x, y, xs[i], ys[i])
        x, y = xs[i], ys[i]


def outline(surface: "Surface", pen: bytes, xs: "list[int]", ys: "list[int]") -> None:
    for i in range(len(xs)):
        thin_line(surface, pen, xs[i - 1], ys[i - 1], xs[i], ys[i])


def filled(surface: "Surface", pen: bytes, xs: "list[int]", ys: "list[int]") -> None:
    fill_inside(surface, pen, xs, ys)
    outline(surface, pen, xs, ys)
