"""Ordered dithering. State: width, tile row, rows, stride, columns, 8 % columns.

For the Thumb twin it goes on: the tile's period in packed bytes, and the column of the last byte.
"""

from inkdot._port import micropython, ptr8, ptr16


@micropython.viper
def row(grey: ptr8, packed: ptr8, state: ptr16, table: ptr8) -> int:
    width = state[0]
    columns = state[4]
    start = state[1] * state[3]
    state[1] = state[1] + 1 if state[1] + 1 < state[2] else 0
    column = 0
    x = 0
    while x < width:
        cell = start + column
        stop = x + 8 if x + 8 < width else width
        bits = 0
        while x < stop:
            # The difference is negative, and so has bit 8 set, exactly where the pixel is white.
            bits += bits + ((table[cell] - grey[x]) & 256)
            cell += 1
            x += 1
        packed[(x - 1) >> 3] = bits << ((0 - x) & 7) >> 8
        column += state[5]
        if column >= columns:
            column -= columns
    return 0
