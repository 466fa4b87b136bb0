"""Bézier curves, flattened into straight lines between 2**depth even steps of t.

A cubic (a, b, c) is an axis's distance from its start, with 3 * depth bits after the point, at step t.
"""

from array import array
from builtins import abs, bytes, len  # noqa: UP029 - as in `inkdot.canvas.bitmap`, for speed

from inkdot._lazy import Lazy
from inkdot._platform import TYPE_CHECKING, const, native_on_arm, ptr16, viper_on_arm
from inkdot.canvas._paths import bounds, path
from inkdot.surface import INVERT, clip_box

if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any as object  # viper's only name for a Python value

    from inkdot.surface import Surface

    Cubic = tuple[int, int, int]

_stencil = Lazy("inkdot.canvas._stencil")

_WORD_BITS = const(31)


@native_on_arm
def bezier(surface: "Surface", pen: bytes, x: int, y: int, coords: "Sequence[int]", width: int) -> None:
    left, top, right, bottom = box = bounds(x, y, coords, width)
    count = len(coords)
    if count != 6 and count != 8:
        raise ValueError(f"a Bézier curve needs 3 or 4 points, so 6 or 8 numbers, not {count}")
    if pen is INVERT:
        _stencil.through_stencil(surface, pen, box, bezier, x, y, coords, width)
        return
    depth = 0
    for at in range(4, count):
        bend = abs(coords[at - 4] - 2 * coords[at - 2] + coords[at]) * (6 if count == 8 else 2)
        while bend > 2 << 2 * depth:  # a chord could stray over a quarter of a pixel
            depth += 1
    across, down = _cubic(coords, 0, depth), _cubic(coords, 1, depth)
    x, y = x + coords[0], y + coords[1]
    extent = right - left | bottom - top
    if extent >> 15 or extent << 3 * depth >> _WORD_BITS:
        _draw_visible(surface, pen, x, y, across, down, depth, width)
        return
    corners = array("h", bytes((4 << depth) + 4))
    _sample_cubic(corners, 0, across, x - left, depth)
    _sample_cubic(corners, 1, down, y - top, depth)
    path(surface, pen, left, top, corners, False, False, width)


@native_on_arm
def _cubic(coords: "Sequence[int]", axis: int, depth: int) -> "Cubic":
    start, second, third = coords[axis], coords[axis + 2], coords[axis + 4]
    bend = third - 2 * second + start << depth
    pull = second - start << 2 * depth
    if len(coords) == 6:
        return 0, bend, 2 * pull
    return coords[axis + 6] - 3 * (third - second) - start, 3 * bend, 3 * pull


@viper_on_arm
def _sample_cubic(out: ptr16, at: int, cubic: object, start: int, depth: int) -> object:
    """Write `start` plus the cubic, rounded, at each step to every other place from out[at] on."""
    first, second, third = cubic
    a, b, c = int(first), int(second), int(third)
    bits = 3 * depth
    start = (start << bits) + (1 << bits >> 1)
    t = 0
    while t <= 1 << depth:
        out[at] = ((a * t + b) * t + c) * t + start >> bits  # the products may wrap round, but the sum fits
        at += 2
        t += 1


def _draw_visible(
    surface: "Surface", pen: bytes, x: int, y: int, across: "Cubic", down: "Cubic", depth: int, width: int
) -> None:
    """Draw a curve that is too large for the kernel, by halving it and skipping what is out of sight."""
    left, top, right, bottom = clip_box(surface)
    half = 1 << 3 * depth >> 1
    corners = [0, 0]
    goals = [1 << depth]  # the steps still to be reached, the nearest last
    step = 0
    while goals:
        t = goals[-1]
        end = [((a * t + b) * t + c) * t + half >> 3 * depth for a, b, c in (across, down)]
        if t - step > 1:
            west, north, east, south = bounds(x, y, corners[-2:] + end, width)
            stray = ((t - step) ** 2 >> 2) + 1
            if (
                west - stray < right
                and east + stray > left
                and north - stray < bottom
                and south + stray > top
            ):
                goals.append(t + step >> 1)
                continue
            path(surface, pen, x, y, corners, False, False, width)
            corners = []
        corners += end
        step = goals.pop()
    path(surface, pen, x, y, corners, False, False, width)
