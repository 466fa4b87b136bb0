"""Clipping, the rectangle fill and the bit-block transfer: set-up for the loops in `_raster_viper`."""

from inkdot._platform import (
    TYPE_CHECKING,
    bytecode_on_xtensa,
    const,
    load_native,
    micropython,
    ptr8,
    ptr32,
    viper_on_arm,
)

if TYPE_CHECKING:
    from typing import Any as object  # viper's only name for a Python value

_kernels = load_native("inkdot.surface._raster_viper", thumb="inkdot.surface._raster_thumb")
fill_boxes, copy_rows = _kernels.fill_boxes, _kernels.copy_rows

_LEFT = const(0)
_TOP = const(1)
_RIGHT = const(2)
_BOTTOM = const(3)
_STRIDE = const(4)
_FIRST_ROW = const(5)
_WIDTH = const(6)
_END_ROW = const(7)
_BOXES = const(8)
_TARGET = const(8)
_SOURCE = const(9)
_SOURCE_STRIDE = const(10)
_START_Y = const(11)
_END_Y = const(12)
_WRITES = const(13)
_READS = const(14)
_LEAD = const(15)
_SHIFT = const(16)
_HEAD = const(17)
_TAIL = const(18)
_PAPER_AND_MASK = const(19)
_PAPER_ROWS = const(20)
_PAPER = const(21)
_AND_MASK = const(8)  # in a pen
_IS_GREY = const(9)


@viper_on_arm
def clip(surface: object, x: int, y: int, width: int, height: int) -> object:
    """Set the clip rectangle, cut to the rows and columns that the buffer holds."""
    _, words = surface
    params = ptr32(words)
    columns, first, end = params[_WIDTH], params[_FIRST_ROW], params[_END_ROW]
    params[_LEFT] = left = 0 if x < 0 else columns if x > columns else x
    params[_TOP] = top = first if y < first else end if y > end else y
    params[_RIGHT] = left if x + width < left else columns if x + width > columns else x + width
    params[_BOTTOM] = top if y + height < top else end if y + height > end else y + height


@micropython.viper
def fill_rect(surface: object, pen: object, x: int, y: int, width: int, height: int) -> object:
    bits, words = surface
    params = ptr32(words)
    params[_BOXES + _LEFT] = x
    params[_BOXES + _TOP] = y
    params[_BOXES + _RIGHT] = x + width
    params[_BOXES + _BOTTOM] = y + height
    fill_boxes(bits, words, pen, 1)


@bytecode_on_xtensa
@micropython.viper
def bitblt(
    surface: object,
    pen: object,
    paper: ptr8,
    source: object,
    width: int,
    height: int,
    x: int,
    y: int,
    area: object,
) -> object:
    """Draw packed rows, which must be long enough: white pixels with `pen`, black ones with `paper`.

    `area` is None, or the x, y, width and height of the part to draw. That part's corner goes to (x, y).
    """
    bits, words = surface
    params = ptr32(words)
    left, top = params[_LEFT], params[_TOP]
    right, bottom = params[_RIGHT], params[_BOTTOM]
    if area:
        u, v, across, down = area
        left, top = x if x > left else left, y if y > top else top
        right = x + int(across) if x + int(across) < right else right
        bottom = y + int(down) if y + int(down) < bottom else bottom
        x, y = x - int(u), y - int(v)
    left, top = x if x > left else left, y if y > top else top
    right = x + width if x + width < right else right
    bottom = y + height if y + height < bottom else bottom
    if left >= right or top >= bottom:
        return
    row = 7 * paper[_IS_GREY]
    while row:
        params[_PAPER + row] = paper[row]
        row -= 1
    # No branch from here on: see `inkdot.surface`.
    right -= 1
    reach = (left | 7) - x  # the source column under the last bit of the first byte
    params[_SOURCE_STRIDE] = (width + 7) >> 3
    params[_TARGET] = (top - params[_FIRST_ROW]) * params[_STRIDE] + (left >> 3)
    params[_SOURCE] = (top - y) * params[_SOURCE_STRIDE] + (reach >> 3)
    params[_START_Y] = top
    params[_END_Y] = bottom
    params[_WRITES] = (right >> 3) - (left >> 3) + 1
    params[_READS] = ((right - x) >> 3) - (reach >> 3) + 1
    params[_LEAD] = (reach >> 3) - ((left - x) >> 3)
    params[_SHIFT] = 7 - (reach & 7)
    params[_HEAD] = 0xFF >> (left & 7)
    params[_TAIL] = 0x7F80 >> (right & 7) & 0xFF
    params[_PAPER_AND_MASK] = paper[_AND_MASK]
    params[_PAPER_ROWS] = 7 * paper[_IS_GREY]
    params[_PAPER] = paper[0]
    copy_rows(bits, words, pen, source)
