"""Roots and angles, in whole numbers."""

from inkdot._port import const

UNIT = const(1 << 14)

_ONE = const(1 << 40)
_DEGREE = const(19190098069)  # in radians, times _ONE


def isqrt(number: int) -> int:
    if number < 1:
        return 0
    root = 2
    while root * root <= number:
        root <<= 2
    while root * root > number:
        root = (root + number // root) >> 1
    return root


def direction(degrees: int) -> "tuple[int, int]":
    """The cosine and sine, times UNIT and rounded."""
    if not isinstance(degrees, int):
        raise ValueError(f"an angle is a whole number of degrees, not {degrees}")
    angle = degrees % 90 * _DEGREE
    sums = [0, 0]
    term = _ONE
    for power in range(14):  # Taylor's series: even powers for the cosine, odd ones for the sine
        sums[power & 1] += -term if power & 2 else term
        term = term * angle // (_ONE * (power + 1))
    cos, sin = [(total * UNIT + (_ONE >> 1)) >> 40 for total in sums]
    for _ in range(degrees // 90 & 3):
        cos, sin = -sin, cos
    return cos, sin
