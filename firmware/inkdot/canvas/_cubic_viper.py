"""The inner loop of `_bezier`."""

from inkdot._platform import TYPE_CHECKING, bytecode_on_xtensa, micropython, ptr16

if TYPE_CHECKING:
    from typing import Any as object  # viper's only name for a Python value


@bytecode_on_xtensa
@micropython.viper
def sample(out: ptr16, at: int, cubic: object, start: int, depth: int) -> object:
    """Write `start` plus the cubic, rounded, at each step to every other place from out[at] on."""
    first, second, third = cubic
    a, b, c = int(first), int(second), int(third)
    bits = 3 * depth
    start = (start << bits) + (1 << bits >> 1)
    for t in range((1 << depth) + 1):
        out[at + 2 * t] = (
            (a * t + b) * t + c
        ) * t + start >> bits  # the products may wrap round, the sum not
