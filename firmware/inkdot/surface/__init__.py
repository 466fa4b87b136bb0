"""The low-level drawing target that shapes and text share. It is internal: programs use `Canvas`.

surface  A pair (bits, params). A tuple, since fetching an attribute costs as much as a short line.
bits     Packed rows: all of a picture's, or a band of them.
params   An array of signed words: the slots named below, then the arguments of one call to a kernel.
pen      An ink as ten bytes: a pixel in row y becomes (old & ~pen[8]) ^ pen[y & 7]. pen[9] is 1 if its
         rows differ, as a grey's or a pattern's do.
box      A left, top, right and bottom. The last two are exclusive.

`fill_rect`, `fill_boxes` and `bitblt` stay within the clip rectangle, and so within the buffer. Every number
that reaches them, or any other kernel, must have passed `check_coords`. A `const` is folded only in its own
module, so each kernel repeats the slots that it uses.

MicroPython runs handlers at the branches of bytecode, and one that draws overwrites a kernel's arguments in
`params`. So code that may be bytecode has no branch between storing a position there and calling a kernel
that does not clip it.
"""

from array import array

from inkdot._platform import TYPE_CHECKING, const, load_native, native_on_arm
from inkdot.surface._ink import BLACK, INVERT, NULL_PEN, WHITE, XOR, grey, pattern, pen_for

if TYPE_CHECKING:
    from typing import Any

    from inkdot.surface._ink import Ink as Ink

    Surface = tuple[Any, Any]

__all__ = ("BLACK", "INVERT", "NULL_PEN", "WHITE", "XOR", "grey", "pattern", "pen_for")

_kernels = load_native("inkdot.surface._checks_viper")
_primitives = load_native("inkdot.surface._primitives_viper")
MAX_COORD = _kernels.MAX_COORD
check_coords, checked_pen = _kernels.check_coords, _kernels.checked_pen
clip, bitblt = _primitives.clip, _primitives.bitblt
fill_rect, fill_boxes = _primitives.fill_rect, _primitives.fill_boxes

_LEFT = const(0)  # the clip rectangle, whose right and bottom are exclusive
_TOP = const(1)
_RIGHT = const(2)
_BOTTOM = const(3)
_STRIDE = const(4)  # bytes a row
_FIRST_ROW = const(5)  # the picture's row that `bits` starts with
_WIDTH = const(6)
_END_ROW = const(7)  # the row after the last one in `bits`
_PARAMS_END = const(72)
_BLANK_PARAMS = array("i", bytes(4 * _PARAMS_END))


@native_on_arm
def new_surface(width: int, height: int, bits: "Any" = None) -> "Surface":
    """A black surface, or one on `bits`, which must be writable and long enough."""
    params = _BLANK_PARAMS[:]
    params[_STRIDE] = stride = (width + 7) >> 3
    params[_WIDTH] = params[_RIGHT] = width
    params[_END_ROW] = params[_BOTTOM] = height
    return bytearray(stride * height) if bits is None else bits, params


def new_band(left: int, right: int, rows: int) -> "Surface":
    """A surface that holds only the columns from `left`, a multiple of 8. They keep their numbers."""
    stride = (right - left + 7) >> 3
    _, params = surface = new_surface(right, rows, bytearray((left >> 3) + stride * rows))
    params[_STRIDE] = stride
    return surface


@native_on_arm
def move_band(surface: "Surface", top: int, bottom: int, left: int = 0) -> None:
    """Make the buffer hold rows `top` to `bottom`, which must fit in it, and clip to those from `left` on."""
    _, params = surface
    params[_FIRST_ROW], params[_END_ROW] = top, bottom
    clip(surface, left, top, MAX_COORD, MAX_COORD)


@native_on_arm
def clip_box(surface: "Surface") -> "tuple[int, int, int, int]":
    """The clip rectangle's left, top, right and bottom."""
    _, params = surface
    return params[_LEFT], params[_TOP], params[_RIGHT], params[_BOTTOM]
