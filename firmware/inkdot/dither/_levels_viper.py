"""Halftoning to four levels, as a wrapper round any two-level kernel."""

# Viper has one word for any object, which tells mypy nothing.
# mypy: disable-error-code="attr-defined, has-type, index, misc"

from inkdot._platform import bytecode_on_xtensa, micropython, ptr8


@bytecode_on_xtensa
@micropython.viper
def row(grey: object, packed: object, state: object, inner: object) -> int:
    """Halftone a row: each grey's fraction of the way between two levels, as 0..255, is halftoned as usual.

    A white dot picks the upper level. `(n + 1) * 257 >> 16` is `n // 255`. The loops take their busiest
    variables as their first two arguments, which viper keeps in registers.
    """
    kernel, table, fractions, dots = inner
    width = len(fractions)
    _split(width, 0, grey, fractions)
    kernel(fractions, dots, state, table)
    _merge(0, 0, grey, dots, packed, width)
    return 0


@micropython.viper
def _split(x: int, scaled: int, grey: ptr8, fractions: ptr8) -> int:
    while x:
        x -= 1
        scaled = grey[x] * 3
        fractions[x] = scaled - ((scaled + 1) * 257 >> 16) * 255
    return 0


@micropython.viper
def _merge(x: int, bits: int, grey: ptr8, dots: ptr8, packed: ptr8, width: int) -> int:
    while x - width:
        level = ((grey[x] * 3 + 1) * 257 >> 16) + (dots[x >> 3] >> (7 - (x & 7)) & 1)
        bits |= level << (6 - 2 * (x & 3))
        packed[x >> 2] = bits
        x += 1
        if not x & 3:
            bits = 0
    return 0
