"""The kernels that draw a font module's glyph, and a line that is enlarged or turned."""

from inkdot._platform import TYPE_CHECKING, const, micropython, ptr8, ptr32
from inkdot.surface import fill_boxes

if TYPE_CHECKING:
    from typing import Any as object  # viper's only name for a Python value

_LEFT = const(0)
_TOP = const(1)
_RIGHT = const(2)
_BOTTOM = const(3)
_STRIDE = const(4)
_FIRST_ROW = const(5)
_BOXES = const(8)
_BOXES_END = const(72)
_AND_MASK = const(8)  # in a pen

# After a strip's first six params, for its columns and then its rows: the x or y of the first one's edge on
# the surface, the step to the next, and the side of a box (0 to 3) that such an edge is.
_COLUMN_ORIGIN = const(6)
_COLUMN_STEP = const(7)
_COLUMN_SIDE = const(8)
_ROW_ORIGIN = const(9)
_ROW_STEP = const(10)
_ROW_SIDE = const(11)


@micropython.viper
def draw_glyph(
    bits: ptr8, params: ptr32, pen: ptr8, rows: ptr8, start: int, width: int, height: int, x: int, y: int
) -> object:
    """Draw the white pixels of the packed rows at rows[start], in strips of eight columns."""
    clear, stride = pen[_AND_MASK], params[_STRIDE]
    step = width + 7 >> 3
    top = y if y > params[_TOP] else params[_TOP]
    end, bottom = x + width, y + height
    if end > params[_RIGHT]:
        end = params[_RIGHT]
    if bottom > params[_BOTTOM]:
        bottom = params[_BOTTOM]
    while x < end:
        left = x if x > params[_LEFT] else params[_LEFT]
        x += 8
        right = x if x < end else end
        if left < right:
            columns = (1 << right - left) - 1
            cut, shift = x - right, 0 - right & 7
            source = (top - y) * step + start
            last = (top - params[_FIRST_ROW]) * stride + (right - 1 >> 3)
            row = top
            while row < bottom:
                dots = (rows[source] >> cut & columns) << shift
                at = last
                while dots:
                    old = bits[at]
                    bits[at] = old ^ (old & clear ^ pen[row & 7]) & dots
                    dots >>= 8
                    at -= 1
                source += step
                last += stride
                row += 1
        start += 1


@micropython.viper
def draw_runs(bits: object, words: object, pen: object, rows: ptr8, strip: ptr32) -> object:
    """Draw a strip's white pixels as a box for each run of them. Its rows end in a black pixel."""
    params = ptr32(words)
    height = strip[_BOTTOM]
    source = row = column = inside = 0
    while row < height:
        box = _BOXES
        while row < height and box < _BOXES_END:
            ahead = (rows[source + (column >> 3)] ^ inside) << (column & 7) & 0xFF
            if ahead:
                while not ahead >> 7:
                    ahead += ahead
                    column += 1
                # A run's end gives the sides opposite to its start. A 64-bit viper reads a negative step as
                # large, which makes no difference to the 32 bits that are stored.
                side = inside & 2
                params[box + (strip[_COLUMN_SIDE] ^ side)] = (
                    strip[_COLUMN_ORIGIN] + column * strip[_COLUMN_STEP]
                )
                params[box + (strip[_ROW_SIDE] ^ side)] = (
                    strip[_ROW_ORIGIN] + (row + (side >> 1)) * strip[_ROW_STEP]
                )
                box += side + side
                inside ^= 0xFF
            else:
                column = (column | 7) + 1
                if column > strip[_RIGHT]:
                    column = 0
                    source += strip[_STRIDE]
                    row += 1
        if count := box - _BOXES >> 2:
            fill_boxes(bits, words, pen, count)
