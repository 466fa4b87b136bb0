"""What lies behind `Canvas`: inks and argument checks here, and a module for each family of shapes.

Kernels get three things from a canvas.

bits    The packed rows.
job     Signed words. 0-3: the clip rectangle's left, top, right and bottom, the last two exclusive, always
        within the buffer. 4: bytes a row. 5: the picture row that the buffer starts with. 6: the width.
        7: the row after the buffer's last. From 8 on: the arguments of one call, as the viper kernel says.
pen     An ink as ten bytes. A pixel becomes (old & ~pen[8]) ^ pen[y & 7]. pen[9] is 1 for a grey.
"""

from inkdot._port import const

XOR = const(-2)  # framebuf programs write white as 1, 255, 65535 or -1
JOB_BYTES = const(4 * (8 + 4 * 16))  # room for sixteen boxes

_GREY = const(-128)  # plus the number of white cells in the 8x8 tile
_LIMIT = const(1 << 29)

PENS: "dict[int | None, bytes]" = {
    None: bytes(10),
    0: bytes(8) + b"\xff\0",
    1: b"\xff" * 9 + b"\0",
    XOR: b"\xff" * 8 + b"\0\0",
}


def grey(level: int) -> int:
    """The ink that paints the 8x8 Bayer pattern of a grey from 0 (black) to 255 (white)."""
    if not (isinstance(level, int) and 0 <= level <= 255):
        raise ValueError(f"a grey level is a whole number from 0 to 255, not {level}")
    return _GREY + max(0, 65 * level - 1) // 255  # rank k of 64 is white above (k + 1) / 65, as in `Bayer`


def pen_for(ink: "int | None") -> bytes:
    if ink in PENS:
        return PENS[ink]
    if not isinstance(ink, int):
        raise ValueError(f"an ink is 0, 1, XOR or grey(level), not {ink}")
    if not 0 <= ink - _GREY <= 64:
        return PENS[1]
    pen = bytearray(PENS[0])
    pen[9] = 1
    for rank in range(ink - _GREY):
        x = y = 0
        for shift in (0, 2, 4):  # each pair of bits picks a cell of `0 2/3 1`, at half the last scale
            cell = rank >> shift
            x = x << 1 | (cell ^ cell >> 1) & 1
            y = y << 1 | cell & 1
        pen[y] |= 0x80 >> x
    PENS[ink] = bytes(pen)
    return PENS[ink]


def check(a: int, b: int = 0, c: int = 0, d: int = 0, e: int = 0) -> None:
    """Refuse what would overflow a kernel's 32 bits. The sum of two such numbers still fits."""
    if (a + _LIMIT | b + _LIMIT | c + _LIMIT | d + _LIMIT | e + _LIMIT) >> 30:
        _check_exactly(a, b, c, d, e)


def _check_exactly(*numbers: int) -> None:
    """Apart from `check`, which would otherwise allocate on every call."""
    for number in numbers:
        if abs(number) > _LIMIT:
            raise ValueError(f"coordinates and sizes run from -2**29 to 2**29, not {number}")
