"""Argument checks for the drawing calls. Kernels check no bounds themselves."""

from inkdot._platform import TYPE_CHECKING, bytecode_on_xtensa, const, micropython
from inkdot.surface._ink import PENS, pen_for

if TYPE_CHECKING:
    from typing import Any as object  # viper's only name for a Python value

MAX_COORD = const(1 << 29)  # the sum of two such numbers still fits a kernel's 32 bits
_COORD_BITS = 29  # not a const: viper shifts an object only by another object


@bytecode_on_xtensa
@micropython.native
def check_coords(a: int, b: int = 0, c: int = 0, d: int = 0) -> None:
    """Raise ValueError unless each is a whole number from -MAX_COORD to MAX_COORD."""
    try:
        if not (
            (a | b | c | d) >> 29 and (a + MAX_COORD | b + MAX_COORD | c + MAX_COORD | d + MAX_COORD) >> 30
        ):
            return
    except TypeError:
        pass
    _raise_error(a, b, c, d)


@micropython.viper
def checked_pen(ink: object, a: object, b: object, c: object, d: object) -> object:
    """Check four coordinates and return the ink's pen. Two calls would slow a small shape down."""
    try:
        if not (a | b | c | d) >> _COORD_BITS:
            return PENS[ink]
    except (TypeError, KeyError):
        pass
    check_coords(a, b, c, d)
    return pen_for(ink)


def _raise_error(*numbers: int) -> None:
    for number in numbers:
        try:
            size = abs(number | 0)
        except TypeError:
            raise ValueError(f"coordinates and sizes are whole numbers, not {number!r}: use // or round()")
        if size > MAX_COORD:
            raise ValueError(f"coordinates and sizes run from -2**29 to 2**29, not {number}")
