"""Floyd-Steinberg. State: width, 1 if this row runs leftward, 1 if serpentine, a spare, the sums, a spare.

A sum is the error that a pixel gets from the row above, in sixteenths, plus _NO_ERROR. One array
serves both rows: the next row's sums replace this row's just behind the pixel in hand.
"""

from inkdot._port import const, micropython, ptr8, ptr16

_NO_ERROR = const(2048 + 8)
_SUMS = const(4)


@micropython.viper
def row(grey: ptr8, packed: ptr8, state: ptr16, table: ptr8) -> None:
    x = 0
    step = 1
    stop = state[0]
    last_bit = 1
    if state[1]:
        x = stop - 1
        step = -1
        stop = -1
        last_bit = 128
    state[1] = state[1] ^ state[2]
    behind = _SUMS - step
    error = 0
    below = _NO_ERROR
    bits = 0
    while x != stop:
        value = ((state[x + _SUMS] + 7 * error) >> 4) + grey[x] - 128
        bit = 128 >> (x & 7)
        if value > 127:
            value -= 255
            bits |= bit
        state[x + behind] = below + 3 * value
        below = 5 * value + error + _NO_ERROR
        error = value
        if bit == last_bit:
            packed[x >> 3] = bits
            bits = 0
        x += step
    state[x + behind] = below
    if step > 0 and x & 7:
        packed[x >> 3] = bits
