"""Pixels, and the outlines of rectangles."""

from inkdot._platform import TYPE_CHECKING, bytecode_on_xtensa, const, micropython, ptr8, ptr32, viper_on_arm
from inkdot.surface import fill_boxes, fill_rect

if TYPE_CHECKING:
    from typing import Any as object  # viper's only name for a Python value

_LEFT = const(0)
_TOP = const(1)
_RIGHT = const(2)
_BOTTOM = const(3)
_STRIDE = const(4)
_FIRST_ROW = const(5)
_WIDTH = const(6)
_END_ROW = const(7)
_BOXES = const(8)
_NORTH = const(_BOXES)
_SOUTH = const(_BOXES + 4)
_WEST = const(_BOXES + 8)
_EAST = const(_BOXES + 12)


@viper_on_arm
def get_pixel(surface: object, x: int, y: int) -> int:
    """The pixel, or -1 if the buffer does not hold it."""
    bits, words = surface
    params = ptr32(words)
    if x < 0 or x >= params[_WIDTH] or y < params[_FIRST_ROW] or y >= params[_END_ROW]:
        return -1
    byte: int = ptr8(bits)[(y - params[_FIRST_ROW]) * params[_STRIDE] + (x >> 3)]
    return byte >> (7 - (x & 7)) & 1


@bytecode_on_xtensa
@micropython.viper
def outline_rect(
    surface: object, pen: object, x: int, y: int, width: int, height: int, thickness: int
) -> object:
    """A rectangle's outline, as four boxes that share no pixel, so that XOR inverts the corners too."""
    if 2 * thickness >= width or 2 * thickness >= height:
        fill_rect(surface, pen, x, y, width if thickness > 0 else 0, height)
        return
    bits, words = surface
    params = ptr32(words)
    params[_NORTH + _LEFT] = params[_SOUTH + _LEFT] = params[_WEST + _LEFT] = x
    params[_NORTH + _RIGHT] = params[_SOUTH + _RIGHT] = params[_EAST + _RIGHT] = x + width
    params[_WEST + _RIGHT] = x + thickness
    params[_EAST + _LEFT] = x + width - thickness
    params[_NORTH + _TOP] = y
    params[_NORTH + _BOTTOM] = params[_WEST + _TOP] = params[_EAST + _TOP] = y + thickness
    params[_SOUTH + _TOP] = params[_WEST + _BOTTOM] = params[_EAST + _BOTTOM] = y + height - thickness
    params[_SOUTH + _BOTTOM] = y + height
    fill_boxes(bits, words, pen, 4)
