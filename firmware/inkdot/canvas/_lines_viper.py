"""Clipping of thin lines, polylines and points. `_bresenham_viper` or its Thumb version draws the lines."""

from builtins import abs, len

from inkdot._lazy import Lazy
from inkdot._platform import (
    TYPE_CHECKING,
    bytecode_on_xtensa,
    const,
    load_native,
    micropython,
    native_on_arm,
    ptr8,
    ptr16,
    ptr32,
)
from inkdot.surface import check_coords

if TYPE_CHECKING:
    from typing import Any as object  # viper's only name for a Python value

_any_line = Lazy("inkdot.canvas._bresenham_viper")
_solid_line = load_native("inkdot.canvas._bresenham_viper", thumb="inkdot.canvas._bresenham_thumb").bresenham

_LEFT = const(0)
_TOP = const(1)
_RIGHT = const(2)
_BOTTOM = const(3)
_STRIDE = const(4)
_FIRST_ROW = const(5)
_STEPS = const(8)
_X = const(9)
_ERROR = const(11)
_DASH = const(12)
_PERIOD = const(13)
_PHASE = const(14)
_POINTS = const(16)
_PARAMS_END = const(72)
_AND_MASK = const(8)  # in a pen
_IS_GREY = const(9)
_COORD_BITS = 29  # not a const: viper shifts an object only by another object


@bytecode_on_xtensa
@micropython.viper
def thin_line(surface: object, pen: object, x0: int, y0: int, x1: int, y1: int) -> object:
    bits, words = surface
    params = ptr32(words)
    left, top = x0 if x0 < x1 else x1, y0 if y0 < y1 else y1
    right, bottom = x0 + x1 - left, y0 + y1 - top
    if left >= params[_LEFT] and top >= params[_TOP] and right < params[_RIGHT] and bottom < params[_BOTTOM]:
        bresenham = _any_line.bresenham if ptr8(pen)[_IS_GREY] else _solid_line
        params[_STEPS] = 0
        params[_POINTS], params[_POINTS + 1] = x0, y0
        params[_POINTS + 2], params[_POINTS + 3] = x1, y1
        bresenham(bits, words, pen, 2)
    elif bottom >= params[_TOP] and top < params[_BOTTOM]:
        clipped_line(surface, pen, x0, y0, x1, y1, None)


@native_on_arm
def clipped_line(surface: object, pen: bytes, u: int, v: int, u1: int, v1: int, dash: object) -> None:
    """Draw a line's visible part: start Bresenham's algorithm there, with the error it would have had.

    The ends come as x and y; then u is the longer axis. Step i lies ceil((i * minor - half) / major) along v.
    """
    bits, params = surface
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
    first, last = params[_LEFT + along] - u, params[_RIGHT + along] - 1 - u
    low, high = params[_LEFT + aside] - v, params[_RIGHT + aside] - 1 - v
    if v1 < v:
        low, high = -high, -low
    if low > minor or high < 0:
        return
    half = major >> 1
    enters = ((low - 1) * major + half) // minor + 1 if low > 0 else 0
    leaves = (high * major + half) // minor if high < minor else major
    first, last = first if first > enters else enters, last if last < leaves else leaves
    if first > last:
        return
    moved = -((half - first * minor) // major) if first else 0
    start, rise = v + moved, minor
    if v1 < v:
        start, rise = v - moved, 0
    bresenham = _solid_line
    drawn, period, phase = 1, 1, 0
    if dash or pen[_IS_GREY]:
        bresenham = _any_line.bresenham
        drawn, skipped = dash or (1, 0)
        period = drawn + skipped
        phase = (first - major + drawn - 1 if backwards else first) % period
    # No branch from here on: see `inkdot.surface`.
    params[_STEPS] = last - first + 1
    params[_X + along] = u + first
    params[_X + aside] = start
    params[_ERROR] = half - first * minor + moved * major
    params[_POINTS + along] = 0
    params[_POINTS + aside] = minor - rise
    params[_POINTS + 2 + along] = major
    params[_POINTS + 2 + aside] = rise
    params[_DASH], params[_PERIOD], params[_PHASE] = drawn, period, phase
    bresenham(bits, params, pen, 2)


@micropython.viper
def trace(
    surface: object, pen: object, x: object, y: object, coords: object, short: bool, end: int
) -> object:
    """Draw each point, if `end` is 0. Or else join them up to that index, of which the last may wrap round.

    Each run of visible points is one call to the kernel. `short` says that `coords` is an array of 16-bit
    numbers, which can be read without a call for each.
    """
    buffer, words = surface
    bits, params, ink = ptr8(buffer), ptr32(words), ptr8(pen)
    bresenham = _any_line.bresenham if end and ink[_IS_GREY] else _solid_line
    shorts = ptr16(coords if short else words)
    count = int(len(coords))  # noqa: RUF046 - to viper, len gives an object
    left, top = int(x), int(y)
    word = _POINTS
    last_u = last_v = step = 0
    stop, coord_bits = end or count, _COORD_BITS
    while step < stop:
        index = step if step < count else 0
        if short and not (shorts[index] | shorts[index + 1]) >> 15:  # the same with a sign or without
            u, v = left + shorts[index], top + shorts[index + 1]
        else:
            across, down = x + coords[index], y + coords[index + 1]
            # `check_coords` may be bytecode with branches, so a point that is only negative stays out of it.
            if (across | down) >> coord_bits and (abs(across) | abs(down)) >> coord_bits:
                check_coords(across, down)
            u, v = int(across), int(down)
        step += 2
        hidden = (u - params[_LEFT] | v - params[_TOP] | params[_RIGHT] - 1 - u | params[_BOTTOM] - 1 - v) < 0
        if not end:
            if not hidden:
                at = (v - params[_FIRST_ROW]) * params[_STRIDE] + (u >> 3)
                bits[at] ^= (bits[at] & ink[_AND_MASK] ^ ink[v & 7]) & 0x80 >> (u & 7)
            continue
        if word > _POINTS and (hidden or word == _PARAMS_END):
            bresenham(buffer, words, pen, (word - _POINTS) >> 1)
            word = _POINTS
        if word == _POINTS:
            if step > 2:  # no run holds the line that leads here
                thin_line(surface, pen, last_u, last_v, u, v)
            params[_STEPS] = 0
        if not hidden:
            params[word] = u
            params[word + 1] = v
            word += 2
        last_u, last_v = u, v
    if word > _POINTS:
        bresenham(buffer, words, pen, (word - _POINTS) >> 1)
