"""Rings and convex shapes whose numbers would overflow a kernel's 32 bits, worked out row by row."""

from inkdot._platform import TYPE_CHECKING, const
from inkdot.canvas.maths import isqrt
from inkdot.surface import clip_box, fill_rect

if TYPE_CHECKING:
    from collections.abc import Sequence

    from inkdot.surface import Surface

_UPPER = const(3)
_LOWER = const(12)
_WESTERN = const(6)
_EASTERN = const(9)


def fill_convex(surface: "Surface", pen: bytes, half_planes: "Sequence[int]", first: int, end: int) -> None:
    """The pixels of `_convex.fill_convex` with no ring."""
    left, top, right, bottom = clip_box(surface)
    for y in range(max(top, first), min(bottom, end)):
        _fill_span(surface, pen, half_planes, False, left, right, y)


def ring(
    surface: "Surface",
    pen: bytes,
    left: int,
    top: int,
    right: int,
    bottom: int,
    a: int,
    b: int,
    width: int,
    quadrants: int,
    half_planes: "Sequence[int]",
    outside: bool,
) -> None:
    """The pixels of `_ring_viper.ring` that lie in all the half-planes, or else those `outside`."""
    _, first, _, end = clip_box(surface)
    c, d = a - width + 1, b - width + 1
    for y in range(max(first, top - b), min(end, bottom + b + 1)):
        row = max(top - y, y - bottom, 0)
        sides = quadrants & (_UPPER if y < top else _LOWER if y > bottom else _UPPER | _LOWER)
        outer = _half_width(a, b, row)
        west, east = left - outer if sides & _WESTERN else left, right + outer if sides & _EASTERN else right
        if c > 0 and row < d:
            inner = min(_half_width(c, d, row + 1), _half_width(c, d, row) - 1)
            if inner >= 0:
                _fill_span(surface, pen, half_planes, outside, west, left - inner, y)
                west = right + inner + 1
        if sides:
            _fill_span(surface, pen, half_planes, outside, west, east + 1, y)


def _fill_span(
    surface: "Surface",
    pen: bytes,
    half_planes: "Sequence[int]",
    outside: bool,
    first: int,
    after: int,
    y: int,
) -> None:
    box = clip_box(surface)
    left = first = max(first, box[0])
    right = after = min(after, box[2])
    for at in range(0, len(half_planes), 3):
        a, c = half_planes[at], half_planes[at + 1] * (y - box[1]) + half_planes[at + 2]
        if a > 0:
            left = max(left, -(c // a))
        elif a or c < 0:
            right = min(right, c // -a + 1) if a else first
    if left >= right:
        left = right = after
    for start, end in ((first, left), (right, after)) if outside else ((left, right),):
        fill_rect(surface, pen, start, y, end - start, 1)


def _half_width(a: int, b: int, y: int) -> int:
    """The last column in row y of a filled ellipse with radii a and b."""
    if not (a and y):
        return a
    aa, bb = (1, 1) if a == b else (a * a, b * b)  # a circle can do with shorter integers
    room = aa * (b * b - y * y)
    x = isqrt((room + aa * y - (aa >> 2) - 1) // bb, 2 * a)
    return x + 1 if bb * x * (x + 1) + (bb >> 2) < room else x
