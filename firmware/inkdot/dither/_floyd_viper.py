"""Floyd-Steinberg.

Errors are held as error + 128, so nothing is ever negative. A sum is what a pixel gets from the row
above, in sixteenths. One array serves both rows: new sums replace the old behind the current pixel.
"""

from inkdot._platform import const, micropython, ptr8, ptr16

# The state's words
_WIDTH = const(0)
_LEFTWARD = const(1)  # 1 or 0, for this row
_SERPENTINE = const(2)
_SUMS = const(4)  # one for each pixel, with a spare at either end


def row(grey: ptr8, packed: ptr8, state: ptr16, table: ptr8) -> None:
    _diffuse(0, 128, grey, packed, state)


@micropython.viper
def _diffuse(x: int, value: int, grey: ptr8, packed: ptr8, state: ptr16) -> int:
    """`x` and `value` are arguments because viper keeps the first two in registers."""
    step = 1
    stop = state[_WIDTH]
    last = 7  # of a byte's pixels
    if state[_LEFTWARD]:
        x = stop - 1
        step = -1
        stop = -1
        last = 0
    state[_LEFTWARD] = state[_LEFTWARD] ^ state[_SERPENTINE]
    behind = _SUMS - step
    error = 128
    below = 6 * 128
    bits = 0
    while x - stop:  # viper tests for zero sooner than it compares
        value = ((value * 7 + state[x + _SUMS] + 8) >> 4) + grey[x]
        if value >> 8:
            value -= 255
            bits = 128 >> (x & 7) | bits
        state[x + behind] = value * 3 + below
        below = value * 5 + error
        error = value
        if not (x ^ last) & 7:
            packed[x >> 3] = bits
            bits = 0
        x += step
    state[x + behind] = below + 3 * 128
    if step > 0 and x & 7:
        packed[x >> 3] = bits
    return 0
