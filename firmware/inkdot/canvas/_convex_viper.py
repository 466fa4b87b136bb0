"""Filling what lies in several half-planes: a thick line, or the wedge that cuts an arc from a ring."""

from inkdot._platform import TYPE_CHECKING, const, micropython, ptr16, ptr32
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


@micropython.viper
def fill_convex(
    surface: object, pen: object, half_planes: object, y: int, bottom: int, ring: object, u: int, v: int
) -> object:
    """In rows y to bottom, fill where a * x + b * y + c >= 0 for each a, b, c of one flat tuple.

    In that sum y counts from the top of the clip rectangle; a and b have at most 14 bits, and c has 28.
    `ring` is None, or the table of a ring round (u, v) that covers those rows. Then only it is filled.
    """
    bits, words = surface
    params, reaches = ptr32(words), ptr16(ring or words)
    round_ = bool(ring)
    end = _HALF_PLANES
    for number in half_planes:
        params[end] = int(number) + _PLANE_BIAS
        end += 1
    y = y if y > params[_TOP] else params[_TOP]
    bottom = bottom if bottom < params[_BOTTOM] else params[_BOTTOM]
    word = _BOXES
    while y < bottom:
        left = gap = gap_end = 0
        right = params[_RIGHT]
        if round_:
            at = 2 * (y - v if y > v else v - y)
            left, right = u - reaches[at], u + reaches[at] + 1
            gap, gap_end = u - reaches[at + 1] + 2, u + reaches[at + 1] - 1
        row = y - params[_TOP]
        at = _HALF_PLANES
        while at < end:
            a = params[at] - _PLANE_BIAS
            c = (params[at + 1] - _PLANE_BIAS) * row + params[at + 2] - _PLANE_BIAS
            if a * left + c < 0:
                left = 0 - c // a if a > 0 else right
            elif a * (right - 1) + c < 0:
                right = c // (0 - a) + 1 if a < 0 else left
            at += 3
        while left < right:
            if left >= gap and left < gap_end:
                left = gap_end
                continue
            params[word + _LEFT] = left
            left = gap if left < gap and gap < gap_end and gap < right else right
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
