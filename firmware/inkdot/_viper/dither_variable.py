"""Serpentine diffusion whose threshold and weights depend on the source grey."""

from inkdot._port import const, micropython, ptr8, ptr16

_NO_ERROR = const(32768 + 64)
_SUMS = const(3)


@micropython.viper
def row(grey: ptr8, packed: ptr8, state: ptr16, table: ptr8) -> int:
    x = 0
    step = 1
    stop = state[0]
    if state[1]:
        x = stop - 1
        step = -1
        stop = -1
    state[1] = state[1] ^ 1
    ahead = 0
    below = _NO_ERROR
    bits = 0
    while x != stop:
        entry = grey[x] << 2
        value = ((state[x + _SUMS] + ahead) >> 7) + grey[x] - 256
        if value > table[entry]:
            value -= 255
            bits |= 128 >> (x & 7)
        ahead = value * table[entry + 1]
        state[x + _SUMS - step] = below + value * table[entry + 2]
        below = value * table[entry + 3] + _NO_ERROR
        packed[x >> 3] = bits
        if (x ^ (x + step)) >> 3:
            bits = 0
        x += step
    state[x + _SUMS - step] = below
    return 0
