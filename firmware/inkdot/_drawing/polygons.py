"""Polygons, and what they share with curves."""

from array import array

from inkdot._drawing import XOR, check, pen_for
from inkdot._drawing.lines import segment
from inkdot._port import TYPE_CHECKING, const

if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from inkdot.canvas import Canvas

    Painter = Callable[[Canvas, list[int], list[int], int], None]

_STENCIL_BYTES = const(1024)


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
    check(*xs)
    check(*ys)
    job = canvas._job
    left, right = max(job[0], min(xs)), min(job[2], max(xs) + 1)
    top, bottom = max(job[1], min(ys)), min(job[3], max(ys) + 1)
    if left >= right or top >= bottom:
        return
    if ink != XOR:
        painter(canvas, xs, ys, ink)
        return
    # A second visit would undo the first, so the shape goes through a stencil, a strip at a time.
    from inkdot.canvas import Canvas

    rows = min(bottom - top, 8 * _STENCIL_BYTES // (right - left + 7) or 1)
    stencil = Canvas(right - left, rows)
    xs = [x - left for x in xs]
    for strip in range(top, bottom, rows):
        stencil.fill(0)
        painter(stencil, xs, [y - strip for y in ys], 1)
        canvas.blit(stencil, left, strip, 0, ink=XOR)


def _outline(canvas: "Canvas", xs: "list[int]", ys: "list[int]", ink: int) -> None:
    for i in range(len(xs)):
        segment(canvas, xs[i - 1], ys[i - 1], xs[i], ys[i], ink)


def _filled(canvas: "Canvas", xs: "list[int]", ys: "list[int]", ink: int) -> None:
    from inkdot._viper import polygon

    top = max(canvas._job[1], min(ys))
    bottom = min(canvas._job[3], max(ys))
    edges = array("i")
    for i in range(len(xs)):
        upper, lower = (i - 1, i) if ys[i - 1] < ys[i] else (i, i - 1)
        first, end = max(top, ys[upper]), min(bottom, ys[lower])
        if first < end:
            dx, dy = xs[lower] - xs[upper], ys[lower] - ys[upper]
            x, rest = divmod((first - ys[upper]) * dx + dy - 1, dy)
            step, step_rest = divmod(dx if dy > 1 else 0, dy)
            x += xs[upper] + polygon.BIAS
            edges.extend(array("i", (first, end, x, rest, step + polygon.BIAS, step_rest, dy)))
    size = len(edges)
    if size:
        edges.extend(edges[: size // 7])
        polygon.fill(canvas, pen_for(ink), edges, size, top, bottom)
    _outline(canvas, xs, ys, ink)
