"""Scanline filling of a polygon, by the even-odd rule."""

from array import array
from builtins import bytes, len  # noqa: UP029 - as in `inkdot.canvas.bitmap`, for speed

from inkdot._platform import TYPE_CHECKING, const, micropython, ptr32, viper_on_arm
from inkdot.surface import check_coords, fill_boxes

if TYPE_CHECKING:
    from typing import Any as object  # viper's only name for a Python value

_LEFT = const(0)
_TOP = const(1)
_RIGHT = const(2)
_BOTTOM = const(3)
_BOXES = const(8)
_PARAMS_END = const(72)

# The words of an edge. Its x, and its step for each row, are a whole part and a remainder over the divisor.
_FROM_ROW = const(0)
_TO_ROW = const(1)
_WHOLE = const(2)
_REMAINDER = const(3)
_WHOLE_STEP = const(4)
_REMAINDER_STEP = const(5)
_DIVISOR = const(6)
_EDGE_WORDS = const(7)
_BIAS = const((1 << 29) + (1 << 15))  # added to the whole parts, as a 64-bit viper reads no negative words
_COORD_BITS = 29  # not a const: viper shifts an object only by another object


@viper_on_arm
def scanline_fill(surface: object, pen: object, left: object, top: object, coords: object) -> object:
    """Fill a polygon's inside. This builds the edge table: each edge that crosses a visible row."""
    _, words = surface
    params = ptr32(words)
    count = int(len(coords))  # noqa: RUF046 - to viper, len gives an object
    table = array("i", bytes(2 * (_EDGE_WORDS + 1) * count))
    edges = ptr32(table)
    first, after = params[_BOTTOM], params[_TOP]
    size = last_x = last_y = 0
    index = -2
    while index < count:
        across, down = left + coords[index], top + coords[index + 1]
        if (across | down) >> _COORD_BITS:
            check_coords(across, down)
        x, y = int(across), int(down)
        dx, dy = last_x - x, last_y - y
        last_x, last_y = x, y
        if dy < 0:
            x, y = x + dx, y + dy
            dx, dy = 0 - dx, 0 - dy
        start = y if y > params[_TOP] else params[_TOP]
        end = y + dy if y + dy < params[_BOTTOM] else params[_BOTTOM]
        if index >= 0 and start < end:
            rest = dy - 1
            if start > y:
                whole, part = _advance(start - y, dx, dy)
                x, rest = x + int(whole), int(part)
            edges[size + _FROM_ROW] = start
            edges[size + _TO_ROW] = end
            edges[size + _WHOLE] = _BIAS + x
            edges[size + _REMAINDER] = rest
            edges[size + _WHOLE_STEP] = _BIAS + (dx // dy if dy > 1 else 0)
            edges[size + _REMAINDER_STEP] = dx % dy
            edges[size + _DIVISOR] = dy
            size += _EDGE_WORDS
            first, after = start if start < first else first, end if end > after else after
        index += 2
    _scan(surface, pen, table, size, first, after)


def _advance(rows: int, dx: int, dy: int) -> "tuple[int, int]":
    """How far an edge moves in that many rows, which may take more than a kernel's 32 bits to work out."""
    return divmod(rows * dx + dy - 1, dy)


@micropython.viper
def _scan(surface: object, pen: object, edges: ptr32, size: int, y: int, bottom: int) -> object:
    """Fill rows y to bottom. After its `size` words, `edges` has room to sort a row's crossings."""
    bits, words = surface
    params = ptr32(words)
    word = _BOXES
    while y < bottom:
        end = size
        edge = 0
        while edge < size:
            if y >= edges[edge + _FROM_ROW] and y < edges[edge + _TO_ROW]:
                x = edges[edge + _WHOLE]
                at = end
                while at > size and edges[at - 1] > x:
                    edges[at] = edges[at - 1]
                    at -= 1
                edges[at] = x
                end += 1
                rest = edges[edge + _REMAINDER] + edges[edge + _REMAINDER_STEP]
                if rest >= edges[edge + _DIVISOR]:
                    rest -= edges[edge + _DIVISOR]
                    x += 1
                edges[edge + _WHOLE] = x - _BIAS + edges[edge + _WHOLE_STEP]
                edges[edge + _REMAINDER] = rest
            edge += _EDGE_WORDS
        while end > size:
            end -= 2
            params[word + _LEFT] = edges[end] - _BIAS
            params[word + _TOP] = y
            params[word + _RIGHT] = edges[end + 1] - _BIAS
            params[word + _BOTTOM] = y + 1
            word += 4
            if word == _PARAMS_END:
                fill_boxes(bits, words, pen, (word - _BOXES) >> 2)
                word = _BOXES
        y += 1
    if word > _BOXES:
        fill_boxes(bits, words, pen, (word - _BOXES) >> 2)
