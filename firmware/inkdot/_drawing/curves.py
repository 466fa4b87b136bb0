"""Bézier curves."""

from inkdot._drawing.lines import segment
from inkdot._drawing.polygons import paint
from inkdot._port import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Sequence

    from inkdot.canvas import Canvas


def bezier(self: "Canvas", x: int, y: int, coords: "Sequence[int]", ink: int) -> None:
    """A quadratic curve from three points, or a cubic from four: x0, y0, x1, y1, ..., moved by (x, y)."""
    if len(coords) not in (6, 8):
        raise ValueError(f"a Bézier curve needs 3 or 4 points, so 6 or 8 numbers, not {len(coords)}")
    paint(self, x, y, coords, ink, _chords)


def _chords(canvas: "Canvas", xs: "list[int]", ys: "list[int]", ink: int) -> None:
    """Join the rounded points at 2**depth even steps of t, skipping the stretches that are out of sight."""
    degree = len(xs) - 1
    bend = max(abs(p[i - 1] - 2 * p[i] + p[i + 1]) for p in (xs, ys) for i in range(1, degree))
    depth = 0
    while degree * (degree - 1) * bend > 2 << 2 * depth:  # a chord could stray over a quarter of a pixel
        depth += 1
    point = degree * depth + 1  # with this many bits after the binary point, every halving is exact
    half = 1 << point - 1
    left, top, right, bottom = [edge << point for edge in canvas._job[:4]]
    pieces = [(depth, [(x << point) + half for x in xs], [(y << point) + half for y in ys])]
    while pieces:
        depth, xs, ys = pieces.pop()
        if not depth:
            segment(canvas, xs[0] >> point, ys[0] >> point, xs[-1] >> point, ys[-1] >> point, ink)
        elif max(ys) >= top and min(ys) < bottom and max(xs) >= left and min(xs) < right:
            pieces.append((depth - 1, _split(xs), _split(ys)))
            pieces.append((depth - 1, xs, ys))


def _split(points: "list[int]") -> "list[int]":
    """De Casteljau's halving along one axis: return the first half, and leave the second in `points`."""
    first = [points[0]]
    for count in range(len(points) - 1, 0, -1):
        for i in range(count):
            points[i] = (points[i] + points[i + 1]) >> 1
        first.append(points[0])
    return first
