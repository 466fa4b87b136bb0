"""Serpentine diffusion whose threshold and weights depend on the source grey.

State: width, 1 if this row runs leftward, two spares, the sums, two spares. A sum is what a pixel gets
from the row above, in 128ths, plus _NO_ERROR. New sums replace the old behind the pixel in hand.

The table has five bytes for each grey: the threshold, then in 128ths the share for the next pixel
and, in the next row, for two behind, one behind and straight below.
"""

from inkdot._port import const, micropython, ptr8, ptr16

_NO_ERROR = const(254 * 128 + 64)  # a bias that keeps the sums positive, and a half for rounding
_SUMS = const(4)


@micropython.viper
def row(grey: ptr8, packed: ptr8, state: ptr16, table: ptr8) -> int:
    x = 0
    step = 1
    stop = state[0]
    last = 7  # of a byte's pixels
    if state[1]:
        x = stop - 1
        step = -1
        stop = -1
        last = 0
    state[1] = state[1] ^ 1
    two_behind = _SUMS - 2 * step
    ahead = 0
    older = _NO_ERROR
    newer = 0
    bits = 0
    while x - stop:
        value = (state[x + _SUMS] + ahead) >> 7
        # Neighbours of different greys can hand on more than a whole error between them. With the
        # limit, sums fit 16 bits, and thresholds of 255 and 0 hold black and white whatever comes.
        if value > 509:
            value = 509
        elif value < 0:
            value = 0
        entry = grey[x]
        value += entry - 254
        entry *= 5
        if value > table[entry]:
            value -= 255
            bits |= 128 >> (x & 7)
        ahead = table[entry + 1] * value
        state[x + two_behind] = table[entry + 2] * value + older
        older = table[entry + 3] * value + newer + _NO_ERROR
        newer = table[entry + 4] * value
        if not (x ^ last) & 7:
            packed[x >> 3] = bits
            bits = 0
        x += step
    state[x + two_behind] = older
    state[x + two_behind + step] = newer + _NO_ERROR
    if step > 0 and x & 7:
        packed[x >> 3] = bits
    return 0
