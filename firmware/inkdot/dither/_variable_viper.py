"""Serpentine diffusion whose threshold and weights depend on the source grey.

A sum is what a pixel gets from the row above, in 128ths, plus NO_ERROR. New sums replace the old behind
the current pixel.
"""

from inkdot._platform import const, micropython, ptr8, ptr16

NO_ERROR = const(254 * 128 + 64)  # a bias that keeps the sums positive, and a half for rounding

# The state's words
_WIDTH = const(0)
_LEFTWARD = const(1)  # 1 or 0, for this row
_SUMS = const(4)  # one for each pixel, with two spares at either end

# A grey's entry in the table. The first byte is its threshold, and the others are shares in 128ths.
_AHEAD = const(1)
_TWO_BEHIND = const(2)  # this and the rest are in the next row
_BEHIND = const(3)
_BELOW = const(4)
_ENTRY_SIZE = const(5)


def row(grey: ptr8, packed: ptr8, state: ptr16, table: ptr8) -> None:
    _diffuse(0, 0, grey, packed, state, table)


@micropython.viper
def _diffuse(x: int, value: int, grey: ptr8, packed: ptr8, state: ptr16, table: ptr8) -> int:
    """`x` and `value` are arguments because viper keeps the first two in registers."""
    step = 1
    stop = state[_WIDTH]
    last = 7  # of a byte's pixels
    if state[_LEFTWARD]:
        x = stop - 1
        step = -1
        stop = -1
        last = 0
    state[_LEFTWARD] = state[_LEFTWARD] ^ 1
    two_behind = _SUMS - 2 * step
    ahead = 0
    older = NO_ERROR
    newer = 0
    bits = 0
    while x - stop:
        value = (state[x + _SUMS] + ahead) >> 7
        # Neighbours of different greys can hand on more than a whole error between them. With the
        # limit, sums fit 16 bits, and thresholds of 255 and 0 hold black and white whatever comes.
        if (value + 2 | value) >> 9:  # outside 0 to 509
            value = 0 if value < 0 else 509
        entry = grey[x]
        value += entry - 254
        entry *= _ENTRY_SIZE
        if value > table[entry]:
            value -= 255
            bits = 128 >> (x & 7) | bits
        ahead = table[entry + _AHEAD] * value
        state[x + two_behind] = table[entry + _TWO_BEHIND] * value + older
        older = table[entry + _BEHIND] * value + newer + NO_ERROR
        newer = table[entry + _BELOW] * value
        if not (x ^ last) & 7:
            packed[x >> 3] = bits
            bits = 0
        x += step
    state[x + two_behind] = older
    state[x + two_behind + step] = newer + NO_ERROR
    if step > 0 and x & 7:
        packed[x >> 3] = bits
    return 0
