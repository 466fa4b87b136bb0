"""The inner loop of error diffusion with any kernel of weights.

Each pixel gathers from the errors of those before it, rather than scattering its own: an error fits
a byte, where a sum of shares would not. `errors` is a ring of rows of error + 128, with margins.
"""

from inkdot._platform import bytecode_on_xtensa, const, micropython, ptr8, ptr16

# The state's words
_WIDTH = const(0)
_LEFTWARD = const(1)
_SERPENTINE = const(2)
_OWN = const(3)  # where this row's first pixel is in `errors`
_STRIDE = const(4)
_SIZE = const(5)  # of `errors`
_MARGIN = const(6)
_DIVISOR = const(7)
_DROPPED = const(8)  # the divisor less the sum of the weights
_TAP_WORDS = const(9)
# The first tap's words
_OFFSET = const(10)  # in `errors`, which is worked out anew for every row
_WEIGHT = const(11)
_COLUMN = const(12)  # the margin, plus how far its pixel lies behind this one
_ABOVE = const(13)  # how many rows it lies above, times the stride
_TAP_SIZE = const(4)


@bytecode_on_xtensa
@micropython.viper
def clear(count: int, errors: ptr8) -> int:
    while count:
        count -= 1
        errors[count] = 128
    return 0


def row(grey: ptr8, packed: ptr8, state: ptr16, errors: ptr8) -> None:
    _diffuse(0, 0, grey, packed, state, errors)


@micropython.viper
def _diffuse(tap: int, value: int, grey: ptr8, packed: ptr8, state: ptr16, errors: ptr8) -> int:
    """`tap` and `value` are arguments because viper keeps the first two in registers."""
    x = 0
    step = 1
    stop = state[_WIDTH]
    if state[_LEFTWARD]:
        x = stop - 1
        step = -1
        stop = -1
    state[_LEFTWARD] = state[_LEFTWARD] ^ state[_SERPENTINE]
    own = state[_OWN]
    size = state[_SIZE]
    state[_OWN] = (own + state[_STRIDE]) % size
    tap_words = state[_TAP_WORDS]
    while tap - tap_words:
        value = (own - state[tap + _ABOVE]) % size
        state[tap + _OFFSET] = (state[_MARGIN] - state[tap + _COLUMN]) * step + value
        tap += _TAP_SIZE

    divisor = state[_DIVISOR]
    start = state[_DROPPED] * 128 + (divisor >> 1)
    bits = 0
    while x - stop:
        value = start
        tap = tap_words
        while tap:
            tap -= _TAP_SIZE
            value += errors[state[tap + _OFFSET] + x] * state[tap + _WEIGHT]
        value = value // divisor + grey[x]
        if value >> 8:
            value -= 255
            bits = 128 >> (x & 7) | bits
        errors[own + x] = value
        packed[x >> 3] = bits
        if (x + step ^ x) >> 3:
            bits = 0
        x += step
    return 0
