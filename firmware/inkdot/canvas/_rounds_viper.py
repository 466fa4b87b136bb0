"""The kernels of round shapes."""

from inkdot._port import TYPE_CHECKING, const, micropython, native, ptr8, ptr32
from inkdot.canvas.maths import isqrt
from inkdot.surface import box, boxes, edges

if TYPE_CHECKING:
    from typing import Any as object  # viper's only name for a Python value

_ring = native("inkdot.canvas._ring_viper", thumb="inkdot.canvas._ring_thumb").ring

_LEFT = const(0)
_TOP = const(1)
_RIGHT = const(2)
_BOTTOM = const(3)
_STRIDE = const(4)
_FIRST_ROW = const(5)
_BOXES = const(8)
_CENTRE = const(8)
_JOB_END = const(72)
_CLEARS = const(8)  # in a pen
_IS_GREY = const(9)
_NEARLY_FULL = const(_JOB_END - 16)  # past this, the job has no room for four more boxes
_RADIUS_BITS = const(9)  # with more, the terms of an ellipse pass 32 bits


@micropython.viper
def circle(surface: object, pen: object, x: int, y: int, radius: int, fill: bool) -> object:
    bits, words = surface
    job = ptr32(words)
    across = x - radius >= job[_LEFT] and x + radius < job[_RIGHT]
    down = y - radius >= job[_TOP] and y + radius < job[_BOTTOM]
    if across and down and radius > 0 and not fill and ptr8(pen)[_CLEARS] and not ptr8(pen)[_IS_GREY]:
        job[_CENTRE] = ((y - job[_FIRST_ROW]) * job[_STRIDE] << 3) + x
        _ring(bits, words, ptr8(pen)[0], radius)
    else:
        rounded(surface, pen, x, y, x, y, radius, radius, fill)


@micropython.viper
def rounded(
    surface: object, pen: object, left: int, top: int, right: int, bottom: int, a: int, b: int, fill: bool
) -> object:
    """Four quarters of an ellipse with radii a and b, centred on the corners of a rectangle and joined."""
    bits, words = surface
    job = ptr32(words)
    if (a | b) < 0 or bottom + b < job[_TOP] or top - b >= job[_BOTTOM]:
        return
    if right + a < job[_LEFT] or left - a >= job[_RIGHT]:
        return
    if (a | b) >> _RADIUS_BITS:
        _large(surface, pen, left, top, right, bottom, a, b, fill)
        return
    right += 1
    bottom += 1
    aa = a * a
    bb = b * b
    x = a
    y = 0
    done = 0  # rows drawn so far, counted from the middle
    excess = 0  # bb x² + aa y² - aa bb
    word = _BOXES
    while y <= b:
        outer = x
        excess += aa * (2 * y + 1)
        y += 1
        if y > b:
            x = -1
        # A pixel is in if the curve passes beyond a point half a pixel further in, along its row or column.
        while x > 0 and excess - bb * x + (bb >> 2) >= 0 and excess - aa * y + (aa >> 2) >= 0:
            excess -= bb * (2 * x - 1)
            x -= 1
        # Rows of one width make one box; but the last of an outline's may have to reach further in.
        while x < outer and done < y:
            end = y
            inner = -1 if fill else x
            if not fill and x < outer - 1 and done < y - 1:
                end = y - 1
                inner = outer - 1
            start = top - end + 1
            after = top - done + 1 if done else bottom + end - 1
            halves = 2 if done else 1
            while halves:
                job[word + _LEFT] = left - outer
                job[word + _TOP] = start
                job[word + _RIGHT] = right + outer if inner < 0 else left - inner
                job[word + _BOTTOM] = after
                word += 4
                if inner >= 0:
                    job[word + _LEFT] = right + inner
                    job[word + _TOP] = start
                    job[word + _RIGHT] = right + outer
                    job[word + _BOTTOM] = after
                    word += 4
                start = bottom + done - 1
                after = bottom + end - 1
                halves -= 1
            done = end
            if word > _NEARLY_FULL or done > b:
                boxes(bits, words, pen, (word - _BOXES) >> 2)
                word = _BOXES


def _large(
    surface: object, pen: bytes, left: int, top: int, right: int, bottom: int, a: int, b: int, fill: bool
) -> None:
    """What `rounded` draws, in Python's long integers, and for each visible row by itself."""
    _, first_row, _, end_row = edges(surface)
    for y in range(max(first_row, top - b), min(end_row, bottom + b + 1)):
        row = max(top - y, y - bottom, 0)
        outer = _half_width(a, b, row)
        inner = -1 if fill or row == b else min(_half_width(a, b, row + 1), outer - 1)
        if inner < 0:
            box(surface, pen, left - outer, y, right - left + 2 * outer + 1, 1)
        else:
            box(surface, pen, left - outer, y, outer - inner, 1)
            box(surface, pen, right + inner + 1, y, outer - inner, 1)


def _half_width(a: int, b: int, y: int) -> int:
    """The last column in row y of a filled ellipse with radii a and b."""
    if not (a and y):
        return a
    aa, bb = (1, 1) if a == b else (a * a, b * b)  # a circle can do with shorter integers
    room = aa * (b * b - y * y)
    x = isqrt((room + aa * y - (aa >> 2) - 1) // bb)
    return x + 1 if bb * x * (x + 1) + (bb >> 2) < room else x
