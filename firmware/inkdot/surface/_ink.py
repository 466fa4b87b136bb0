"""Inks, which programs name, and the pens that kernels draw them with."""

from inkdot._platform import TYPE_CHECKING, const

if TYPE_CHECKING:
    from collections.abc import Sequence

    Ink = int | bytes

XOR = const(-2)  # framebuf programs write white as 1, 255, 65535 or -1
_GREY = const(-128)  # plus the number of white cells in the 8x8 tile

_MOST_PENS = const(100)  # or a program that makes up patterns would fill the heap
_PATTERNED = b"\xff\1"  # how the pen of a grey or a pattern ends
NULL_PEN = bytes(10)
BLACK = bytes(8) + b"\xff\0"
WHITE = b"\xff" * 9 + b"\0"
INVERT = b"\xff" * 8 + b"\0\0"

PENS: "dict[Ink | None, bytes]" = {
    0: BLACK,
    1: WHITE,
    XOR: INVERT,
    None: NULL_PEN,
    255: WHITE,
    65535: WHITE,
    -1: WHITE,
}


def grey(level: int) -> int:
    """The ink that paints the 8x8 Bayer pattern of a grey from 0 (black) to 255 (white)."""
    if not (isinstance(level, int) and 0 <= level <= 255):
        raise ValueError(f"a grey level is a whole number from 0 to 255, not {level}")
    return _GREY + max(0, 65 * level - 1) // 255  # rank k of 64 is white above (k + 1) / 65, as in `Bayer`


def pattern(rows: "bytes | Sequence[int]") -> bytes:
    """The ink that paints a tile of 8x8 pixels, such as a hatch: a byte for each row, with 1 for white."""
    try:
        if len(rows) == 8 and min(rows) >= 0 and max(rows) < 256:
            return bytes(iter(rows)) + _PATTERNED  # an array's own bytes may be wider
    except TypeError:
        pass
    raise ValueError(f"a pattern is 8 bytes, one for each row, not {rows!r}")


def pen_for(ink: "Ink | None") -> bytes:
    try:
        return PENS[ink]
    except (KeyError, TypeError):
        return _new_pen(ink)


def _new_pen(ink: object) -> bytes:
    if isinstance(ink, bytes) and len(ink) == 10 and ink.endswith(_PATTERNED):
        if len(PENS) < _MOST_PENS:
            PENS[ink] = ink  # a pattern is its own pen
        return ink
    if not isinstance(ink, int):
        raise ValueError(f"an ink is 0, 1, XOR, grey(level) or pattern(rows), not {ink!r}")
    if not 0 <= ink - _GREY <= 64:
        return WHITE
    rows = bytearray(8)
    for rank in range(ink - _GREY):
        x = y = 0
        for shift in (0, 2, 4):  # each pair of bits picks a cell of `0 2/3 1`, at half the last scale
            cell = rank >> shift
            x = x << 1 | (cell ^ cell >> 1) & 1
            y = y << 1 | cell & 1
        rows[y] |= 0x80 >> x
    PENS[ink] = bytes(rows) + _PATTERNED
    return PENS[ink]
