"""Thin lines: what of them is visible. `_walk_viper` and its Thumb twin draw that."""

from inkdot._port import TYPE_CHECKING, const, micropython, native, ptr8, ptr16, ptr32
from inkdot.canvas.maths import ratio
from inkdot.surface import check

if TYPE_CHECKING:
    from typing import Any as object  # viper's only name for a Python value

_any_walk = native("inkdot.canvas._walk_viper").walk
_solid_walk = native("inkdot.canvas._walk_viper", thumb="inkdot.canvas._walk_thumb").walk

_LEFT = const(0)
_TOP = const(1)
_RIGHT = const(2)
_BOTTOM = const(3)
_STEPS = const(8)
_X = const(9)
_SLACK = const(11)
_DASH = const(12)
_PERIOD = const(13)
_PHASE = const(14)
_POINTS = const(16)
_JOB_END = const(72)
_IS_GREY = const(9)  # in a pen
_LIMIT_BITS = 29  # not a const: viper shifts an object only by another object


@micropython.viper
def thin_line(surface: object, pen: object, u: int, v: int, u1: int, v1: int, dash: object) -> object:
    """Start Bresenham's walk at its first visible step, with the error it would have had there.

    The ends come as x and y; then u is the longer axis. Step i lies ceil((i * minor - half) / major) along v.
    """
    bits, words = surface
    job = ptr32(words)
    major = u1 - u if u1 > u else u - u1
    minor = v1 - v if v1 > v else v - v1
    along = 0  # each slot for y follows that for x, so these two pick the slots for u and for v
    aside = 1
    if minor > major:
        along, aside = aside, along
        u, v = v, u
        u1, v1 = v1, u1
        major, minor = minor, major
    backwards = u > u1
    if backwards:
        u = u1
        v, v1 = v1, v
    first = job[_LEFT + along] - u if job[_LEFT + along] > u else 0
    last = job[_RIGHT + along] - 1 - u
    if last > major:
        last = major
    low = v - job[_RIGHT + aside] + 1 if v1 < v else job[_LEFT + aside] - v
    high = low + job[_RIGHT + aside] - job[_LEFT + aside] - 1
    if low > minor or high < 0 or first > last:
        return
    half = major >> 1
    if low > 0:
        step = int(ratio(low - 1, major, half, minor)) + 1
        if step > first:
            first = step
    if high < minor:
        step = int(ratio(high, major, half, minor))
        if step < last:
            last = step
    if first > last:
        return
    moved = int(ratio(first, minor, major - 1 - half, major)) if first else 0
    job[_STEPS] = last - first + 1
    job[_X + along] = u + first
    job[_X + aside] = v - moved if v1 < v else v + moved
    job[_SLACK] = half - first * minor + moved * major  # the products may wrap; their difference is small
    job[_POINTS + along] = 0
    job[_POINTS + aside] = minor if v1 < v else 0
    job[_POINTS + 2 + along] = major
    job[_POINTS + 2 + aside] = 0 if v1 < v else minor
    job[_DASH] = job[_PERIOD] = 1
    job[_PHASE] = 0
    if dash:
        job[_DASH] = int(dash[0])
        job[_PERIOD] = job[_DASH] + int(dash[1])
        job[_PHASE] = (first - major + job[_DASH] - 1 if backwards else first) % job[_PERIOD]
    walk = _any_walk if job[_PERIOD] + ptr8(pen)[_IS_GREY] > 1 else _solid_walk
    walk(bits, words, pen, 2)


@micropython.viper
def trace(
    surface: object, pen: object, x: object, y: object, coords: object, count: int, short: bool
) -> object:
    """Join the points that `count` numbers give. Runs of visible ones are walked in one call.

    `short` says that `coords` is an array of 16-bit numbers, which can be read without a call for each.
    """
    bits, words = surface
    job = ptr32(words)
    walk = _any_walk if ptr8(pen)[_IS_GREY] else _solid_walk
    shorts = ptr16(coords if short else words)
    left, top = int(x), int(y)
    word = _POINTS
    last_u = last_v = 0
    for index in range(0, count, 2):
        if short and not (shorts[index] | shorts[index + 1]) >> 15:  # the same with a sign or without
            u, v = left + shorts[index], top + shorts[index + 1]
        else:
            across, down = x + coords[index], y + coords[index + 1]
            if (across | down) >> _LIMIT_BITS:
                check(across, down)
            u, v = int(across), int(down)
        hidden = u < job[_LEFT] or v < job[_TOP] or u >= job[_RIGHT] or v >= job[_BOTTOM]
        if word > _POINTS and (hidden or word == _JOB_END):
            walk(bits, words, pen, (word - _POINTS) >> 1)
            word = _POINTS
        if word == _POINTS:  # no run holds the line that leads here
            thin_line(surface, pen, last_u if index else u, last_v if index else v, u, v, None)
            job[_STEPS] = 0
        if not hidden:
            job[word] = u
            job[word + 1] = v
            word += 2
        last_u, last_v = u, v
    walk(bits, words, pen, (word - _POINTS) >> 1)
