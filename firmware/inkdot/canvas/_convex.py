"""Filling what lies in several half-planes: a thick line, or the wedge that cuts an arc from a ring."""

from inkdot._platform import TYPE_CHECKING, const, ptr16, ptr32, viper_on_arm
from inkdot.surface import fill_boxes

if TYPE_CHECKING:
    from typing import Any as object  # viper's only name for a Python value

_LEFT = const(0)
_TOP = const(1)
_RIGHT = const(2)
_BOTTOM = const(3)
_BOXES = const(8)
_HALF_PLANES = const(60)  # room for four
_PLANE_BIAS = const(1 << 29)  # added to their numbers, as a 64-bit viper reads no negative words


@viper_on_arm
def fill_convex(
    y: int,
    bottom: int,
    surface: object,
    pen: object,
    half_planes: object,
    outside: bool,
    ring: object,
    u: int,
    v: int,
) -> object:
    """In rows y to bottom, fill where a * x + b * y + c >= 0 for all a, b, c of a flat tuple, or `outside`.

    In that sum y counts from the top of the clip rectangle; a and b have at most 14 bits, and c has 28.
    `ring` is None, or the table of a ring round (u, v) that covers those rows. Then only it is filled.
    """
    bits, words = surface
    params, reaches = ptr32(words), ptr16(ring or words)
    has_ring = bool(ring)
    end = _HALF_PLANES
    for number in half_planes:
        params[end] = int(number) + _PLANE_BIAS
        end += 1
    y = y if y > params[_TOP] else params[_TOP]
    bottom = bottom if bottom < params[_BOTTOM] else params[_BOTTOM]
    first = hole = hole_end = 0
    after = params[_RIGHT]
    word = _BOXES
    while y < bottom:
        if has_ring:
            at = (y - v if y > v else v - y) << 1
            outer = reaches[at]
            inner = reaches[at + 1] - 2
            first = u - outer
            after = u + outer + 1
            hole = u - inner if inner >= 0 else after
            hole_end = u + inner + 1
        left = first
        right = rest = after
        row = y - params[_TOP]
        at = _HALF_PLANES
        while at < end:
            a = params[at] - _PLANE_BIAS
            c = (params[at + 1] - _PLANE_BIAS) * row + params[at + 2] - _PLANE_BIAS
            if a > 0:
                if a * left + c < 0:
                    left = 0 - c // a
            elif (right - 1) * a + c < 0:
                right = c // (0 - a) + 1 if a else first
            at += 3
        if outside:  # what comes before them now, and the rest afterwards
            left, right, rest = first, left if left < right else after, right if left < right else after
        while True:
            if left >= right:
                if rest == after:
                    break
                left = rest
                right = rest = after
            elif (left - hole | hole_end - 1 - left) >= 0:
                left = hole_end
            else:
                params[word + _LEFT] = left
                left = hole if (hole - 1 - left | right - hole) >= 0 else right
                params[word + _RIGHT] = left
                params[word + _TOP] = y
                params[word + _BOTTOM] = y + 1
                word += 4
                if word == _HALF_PLANES:
                    fill_boxes(bits, words, pen, (word - _BOXES) >> 2)
                    word = _BOXES
        y += 1
    if word > _BOXES:
        fill_boxes(bits, words, pen, (word - _BOXES) >> 2)
