"""What shapes and text are drawn on and with. It serves the rest of inkdot; programs use `Canvas`.

surface  A pair (bits, job). A tuple, since fetching an attribute costs as much as a short line.
bits     Packed rows: all of a picture's, or a band of them.
job      Signed words: the slots named below, and then the arguments of one call to a kernel.
pen      An ink as ten bytes: a pixel in row y becomes (old & ~pen[8]) ^ pen[y & 7]. pen[9] is 1 for a grey.

`box`, `boxes` and `paste` stay within the clip rectangle, and so within the buffer. Every number that
reaches them, or any other kernel, must have passed `check`. A `const` is folded only in its own module, so
each kernel repeats the slots that it uses.
"""

from array import array

from inkdot._port import TYPE_CHECKING, const, native
from inkdot.surface._ink import BLACK, INVERT, SKIP, WHITE, XOR, grey, pen_for

if TYPE_CHECKING:
    from typing import Any

    Surface = tuple[Any, Any]

__all__ = ("BLACK", "INVERT", "SKIP", "WHITE", "XOR", "grey", "pen_for")

_checks = native("inkdot.surface._checks_viper")
_jobs = native("inkdot.surface._jobs_viper")
LIMIT = _checks.LIMIT
check, checked_pen = _checks.check, _checks.checked_pen
box, boxes, paste = _jobs.box, _jobs.boxes, _jobs.paste

_LEFT = const(0)  # the clip rectangle, whose right and bottom are exclusive
_TOP = const(1)
_RIGHT = const(2)
_BOTTOM = const(3)
_STRIDE = const(4)  # bytes a row
_FIRST_ROW = const(5)  # the picture's row that `bits` starts with
_WIDTH = const(6)
_END_ROW = const(7)  # the row after the last one in `bits`
_JOB_END = const(72)


def new_surface(width: int, height: int, bits: "Any" = None) -> "Surface":
    """A black surface, or one on `bits`, which must be writable and long enough."""
    job = array("i", bytearray(4 * _JOB_END))
    job[_STRIDE] = stride = (width + 7) >> 3
    job[_WIDTH] = job[_RIGHT] = width
    job[_END_ROW] = job[_BOTTOM] = height
    return bytearray(stride * height) if bits is None else bits, job


def hold_rows(surface: "Surface", top: int, bottom: int) -> None:
    """Let the bits stand for other rows, no more than they have room for. This lifts the clip rectangle."""
    _, job = surface
    job[_FIRST_ROW], job[_END_ROW] = top, bottom
    clip(surface, 0, 0, LIMIT, LIMIT)


def clip(surface: "Surface", x: int, y: int, width: int, height: int) -> None:
    """Confine drawing to as much of a rectangle as the bits hold."""
    job = surface[1]
    job[_LEFT] = _within(x, 0, job[_WIDTH])
    job[_RIGHT] = _within(x + width, job[_LEFT], job[_WIDTH])
    job[_TOP] = _within(y, job[_FIRST_ROW], job[_END_ROW])
    job[_BOTTOM] = _within(y + height, job[_TOP], job[_END_ROW])


def _within(number: int, low: int, high: int) -> int:
    return low if number < low else high if number > high else number


def edges(surface: "Surface") -> "tuple[int, int, int, int]":
    """The clip rectangle's left, top, right and bottom."""
    _, job = surface
    return job[_LEFT], job[_TOP], job[_RIGHT], job[_BOTTOM]
