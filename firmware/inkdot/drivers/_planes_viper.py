"""Bit planes: splitting pixels of two bits into two planes, and inverting a plane."""

from inkdot._platform import micropython, ptr8


@micropython.viper
def split(source: ptr8, high: ptr8, low: ptr8, count: int) -> int:
    """Fill `count` bytes of each plane with the inverse of the pixels' high and low bits."""
    while count:
        count -= 1
        bits = (source[2 * count] << 8 | source[2 * count + 1]) ^ 0xFFFF
        swap = (bits ^ bits >> 1) & 0x2222
        bits ^= swap ^ swap << 1
        swap = (bits ^ bits >> 2) & 0x0C0C
        bits ^= swap ^ swap << 2
        swap = (bits ^ bits >> 4) & 0x00F0
        bits ^= swap ^ swap << 4
        high[count] = bits >> 8
        low[count] = bits & 0xFF
    return 0


@micropython.viper
def invert(source: ptr8, target: ptr8, count: int) -> int:
    while count:
        count -= 1
        target[count] = source[count] ^ 0xFF
    return 0
