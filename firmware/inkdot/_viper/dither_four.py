"""Before and after a two-level kernel, for four levels."""

from inkdot._port import micropython, ptr8


@micropython.viper
def split(grey: ptr8, places: ptr8, width: int) -> None:
    x = 0
    while x < width:
        scaled = grey[x] * 3
        places[x] = scaled - ((scaled + 1) * 257 >> 16) * 255  # scaled % 255, without a division
        x += 1


@micropython.viper
def merge(grey: ptr8, dots: ptr8, packed: ptr8, width: int) -> None:
    x = 0
    bits = 0
    while x < width:
        level = ((grey[x] * 3 + 1) * 257 >> 16) + (dots[x >> 3] >> (7 - (x & 7)) & 1)
        bits |= level << (6 - 2 * (x & 3))
        packed[x >> 2] = bits
        x += 1
        if not x & 3:
            bits = 0
