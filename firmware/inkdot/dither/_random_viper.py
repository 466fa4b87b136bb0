"""Random thresholds: a hash of a 30-bit counter."""

from inkdot._platform import const, micropython, ptr8, ptr16

_MASK = const(0x3FFFFFFF)

# The state's words
_WIDTH = const(0)
_LOW = const(1)  # the counter, 15 bits in each
_HIGH = const(2)


def row(grey: ptr8, packed: ptr8, state: ptr16, table: ptr8) -> None:
    _compare(0, 0, grey, packed, state)


@micropython.viper
def _compare(x: int, noise: int, grey: ptr8, packed: ptr8, state: ptr16) -> int:
    """`x` and `noise` are arguments because viper keeps the first two in registers."""
    width = state[_WIDTH]
    counter = state[_LOW] | state[_HIGH] << 15
    bits = 0
    while x - width:
        noise = (counter ^ counter >> 15) * 0x2C1B3C6D & _MASK
        noise = (noise ^ noise >> 14) * 0x297A2D39 & _MASK
        if grey[x] > (noise >> 14) * 255 >> 16:
            bits = 128 >> (x & 7) | bits
        packed[x >> 3] = bits
        counter = (counter + 0x278DDE6D) & _MASK
        x += 1
        if not x & 7:
            bits = 0
    state[_LOW] = counter & 0x7FFF
    state[_HIGH] = counter >> 15
    return 0
