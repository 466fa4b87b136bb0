"""Ordered dithering.

Packed bytes that are a period apart have the same eight thresholds. So the row is done in that many
passes, each with its thresholds at hand.

`(threshold - grey) >> 8` is all ones where a pixel is white and 0 where it is black, which viper works
out much sooner than a comparison.
"""

from inkdot._platform import const, micropython, ptr8, ptr16

# The state's words
_WIDTH = const(0)
_TILE_ROW = const(1)
_ROWS = const(2)
_STRIDE = const(3)
_COLUMNS = const(4)
_ADVANCE = const(5)  # in columns, from one packed byte to the next
_PERIOD = const(6)  # in packed bytes
_LAST_COLUMN = const(7)  # where the odd pixels at the row's end begin


def row(grey: ptr8, packed: ptr8, state: ptr16, table: ptr8) -> None:
    _compare(0, 0, grey, packed, state, table)


@micropython.viper
def _compare(x: int, cell: int, grey: ptr8, packed: ptr8, state: ptr16, table: ptr8) -> int:
    """`x` and `cell` are arguments because viper keeps the first two in registers."""
    start = state[_TILE_ROW] * state[_STRIDE]
    state[_TILE_ROW] = (state[_TILE_ROW] + 1) % state[_ROWS]
    whole = state[_WIDTH] >> 3 << 3  # the pixels that fill bytes
    period = state[_PERIOD] << 3
    column = 0
    first = 0
    while first < period and first < whole:
        cell = start + column
        t0 = table[cell]
        t1 = table[cell + 1]
        t2 = table[cell + 2]
        t3 = table[cell + 3]
        t4 = table[cell + 4]
        t5 = table[cell + 5]
        t6 = table[cell + 6]
        t7 = table[cell + 7]
        x = first
        while x < whole:
            packed[x >> 3] = (
                ((t0 - grey[x]) >> 8 & 128)
                | ((t1 - grey[x + 1]) >> 8 & 64)
                | ((t2 - grey[x + 2]) >> 8 & 32)
                | ((t3 - grey[x + 3]) >> 8 & 16)
                | ((t4 - grey[x + 4]) >> 8 & 8)
                | ((t5 - grey[x + 5]) >> 8 & 4)
                | ((t6 - grey[x + 6]) >> 8 & 2)
                | ((t7 - grey[x + 7]) >> 8 & 1)
            )
            x += period
        first += 8
        column += state[_ADVANCE]
        if column >= state[_COLUMNS]:
            column -= state[_COLUMNS]

    cell = start + state[_LAST_COLUMN]
    bits = 0
    x = whole
    while x < state[_WIDTH]:
        bits = (table[cell] - grey[x]) >> 8 & 128 >> (x & 7) | bits
        packed[x >> 3] = bits
        cell += 1
        x += 1
    return 0
