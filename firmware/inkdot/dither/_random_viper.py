"""Random thresholds: a hash of a 30-bit counter. State: width, the counter's low and high 15 bits."""

from inkdot._port import const, micropython, ptr8, ptr16

_MASK = const(0x3FFFFFFF)


@micropython.viper
def row(grey: ptr8, packed: ptr8, state: ptr16, table: ptr8) -> int:
    width = state[0]
    counter = state[1] | state[2] << 15
    bits = 0
    x = 0
    while x < width:
        noise = (counter ^ counter >> 15) * 0x2C1B3C6D & _MASK
        noise = (noise ^ noise >> 14) * 0x297A2D39 & _MASK
        if grey[x] > (noise >> 14) * 255 >> 16:
            bits |= 128 >> (x & 7)
        packed[x >> 3] = bits
        counter = (counter + 0x278DDE6D) & _MASK
        x += 1
        if not x & 7:
            bits = 0
    state[1] = counter & 0x7FFF
    state[2] = counter >> 15
    return 0
