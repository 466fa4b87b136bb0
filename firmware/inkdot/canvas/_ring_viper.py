"""Circles, ellipses, arcs and rounded rectangles, by the midpoint algorithm. Each is part of a ring."""

from inkdot._lazy import Lazy
from inkdot._platform import (
    TYPE_CHECKING,
    bytecode_on_xtensa,
    const,
    load_native,
    micropython,
    ptr8,
    ptr16,
    ptr32,
    viper_on_arm,
)
from inkdot.surface import fill_boxes

if TYPE_CHECKING:
    from typing import Any as object  # viper's only name for a Python value

_circle = load_native("inkdot.canvas._circle_viper", thumb="inkdot.canvas._circle_thumb").circle
_outline_rect = load_native("inkdot.canvas._rectangle_viper").outline_rect
_far = Lazy("inkdot.canvas._far")

_LEFT = const(0)
_TOP = const(1)
_RIGHT = const(2)
_BOTTOM = const(3)
_STRIDE = const(4)
_FIRST_ROW = const(5)
_BOXES = const(8)
_CENTRE = const(8)
_PARAMS_END = const(72)
_NEARLY_FULL = const(_PARAMS_END - 16)  # past this, `params` has no room for four more boxes
_AND_MASK = const(8)  # in a pen
_IS_GREY = const(9)
_RADIUS_BITS = const(9)  # with more, the terms of an ellipse pass 32 bits
# Sets of quadrants, whose bits are framebuf's.
_UPPER = const(3)
_LOWER = const(12)
_WESTERN = const(6)
_EASTERN = const(9)
_ALL = const(15)


@bytecode_on_xtensa
@micropython.viper
def whole_circle(surface: object, pen: ptr8, x: int, y: int, radius: int) -> bool:
    """Draw a thin circle the quick way, if it is black or white and all visible. Returns whether it was."""
    bits, words = surface
    params = ptr32(words)
    if radius < 0 or pen[_IS_GREY] or not pen[_AND_MASK]:
        return False
    if x - radius < params[_LEFT] or x + radius >= params[_RIGHT]:
        return False
    if y - radius < params[_TOP] or y + radius >= params[_BOTTOM]:
        return False
    params[_CENTRE] = ((y - params[_FIRST_ROW]) * params[_STRIDE] << 3) + x
    _circle(bits, words, pen[0], radius)
    return True


@viper_on_arm
def round_rect(
    surface: object, pen: object, x: int, y: int, width: int, height: int, radius: int, thickness: int
) -> object:
    """A ring, and within it a square-cornered frame where the outline is thicker than the radius."""
    most = ((width if width < height else height) - 1) >> 1
    if most < 0:
        return
    radius = 0 if radius < 0 else most if radius > most else radius
    x, y = x + radius, y + radius
    width, height = width - 2 * radius, height - 2 * radius
    if thickness > most:
        thickness = radius + 1
    elif thickness > radius:
        _outline_rect(surface, pen, x, y, width, height, thickness - radius)
        thickness = radius
    ring(radius, radius, surface, pen, x, y, x + width - 1, y + height - 1, thickness, _ALL, None)


@micropython.viper
def ring(
    x: int,
    y: int,
    surface: object,
    pen: object,
    left: int,
    top: int,
    right: int,
    bottom: int,
    width: int,
    quadrants: int,
    table: object,
) -> object:
    """Quadrants of an ellipse with radii x and y, centred on the corners of a rectangle and joined.

    It reaches `width` pixels inwards, so y + 1 fills it. With no quadrants it fills a `table` instead: for
    each row from the middle, the ring's last column from the centre, and its hole's plus two.
    """
    a, b = x, y  # viper keeps the first two arguments in registers, so they go on to count the pixels
    bits, words = surface
    params, reaches = ptr32(words), ptr16(words if quadrants else table)
    if (a | b | width - 1 | bottom + b - params[_TOP] | params[_BOTTOM] - 1 - top + b) < 0:
        return
    if (a | b) >> _RADIUS_BITS:
        _far.ring(surface, pen, left, top, right, bottom, a, b, width, quadrants, (), False)
        return
    c, d = a - width + 1, b - width + 1  # the radii of the ellipse whose outline is the ring's inner edge
    if (c | d) < 0:
        c = d = -1
    aa, bb = a * a, b * b
    cc, dd = c * c, d * d
    u = c  # x and u are the last column of each in this row
    y = done = 0  # rows are counted from the middle
    last = b + 1 if quadrants == _ALL else 1  # where a box has to end: after the last row, or the middle one
    word = _BOXES
    while y <= b:
        outer, inner = x, u - 1
        y += 1
        # A pixel is in if the curve passes beyond a point half a pixel further in, along its row or column.
        # The products may wrap round, but their sum is small.
        by_row = (y * y - bb) * aa + (bb >> 2)
        by_column = (y * y - y - bb) * aa + (aa >> 2)
        while ((x - 1) * x * bb + by_row | x * x * bb + by_column | x - 1) >= 0:
            x -= 1
        if y > d:
            u = -1
        elif width == 1:
            u = x
        else:
            by_row = (y * y - dd) * cc + (dd >> 2)
            by_column = (y * y - y - dd) * cc + (cc >> 2)
            while ((u - 1) * u * dd + by_row | u * u * dd + by_column | u - 1) >= 0:
                u -= 1
        if not (x - outer | u - inner - 1) and y < last:
            continue
        # Rows of one width make one box; but the last of them may have to reach further in.
        last = b + 1
        while done < y:
            end = y
            if u < inner:
                if done < y - 1:
                    end = y - 1
                else:
                    inner = u
            if not quadrants:
                while done < end:
                    reaches[2 * done], reaches[2 * done + 1] = outer, inner + 2
                    done += 1
                continue
            half = _UPPER if done else _ALL  # the middle row belongs to both
            start = top - end + 1
            after = top - done + 1 if done else bottom + end
            while half:
                sides = quadrants & half
                if sides:
                    params[word + _LEFT] = left - outer if sides & _WESTERN else left
                    params[word + _TOP] = start
                    params[word + _BOTTOM] = after
                    if inner >= 0:
                        params[word + _RIGHT] = left - inner
                        word += 4
                        params[word + _LEFT] = right + inner + 1
                        params[word + _TOP] = start
                        params[word + _BOTTOM] = after
                    params[word + _RIGHT] = right + outer + 1 if sides & _EASTERN else right + 1
                    word += 4
                start, after = bottom + done, bottom + end
                half = _LOWER if half == _UPPER else 0
            done = end
            if word > _NEARLY_FULL:
                fill_boxes(bits, words, pen, (word - _BOXES) >> 2)
                word = _BOXES
    if word > _BOXES:
        fill_boxes(bits, words, pen, (word - _BOXES) >> 2)
