"""The built-in font onto a canvas, from UTF-8 to dots in one call.

See `inkdot.canvas._ink` for bits, job and pen.
"""

from inkdot._port import TYPE_CHECKING, micropython, ptr8, ptr32
from inkdot.canvas._ink import PENS, pen_for
from inkdot.text._font import EXTRAS, GLYPHS

if TYPE_CHECKING:
    from typing import Any as object  # viper's only name for a Python value

_known_pen = PENS.get
_EXTRA_CODES = b"".join(ord(character).to_bytes(2, "big") for character in EXTRAS)


@micropython.viper
def write(canvas: object, lines: object, start: int, y: int, ink: object) -> int:
    """Returns the y below the last line."""
    chosen = _known_pen(ink) or pen_for(ink)
    pen = ptr8(chosen)
    solid = pen[0] if pen[8] and not pen[9] else -1
    bits = ptr8(canvas._bits)
    job = ptr32(canvas._job)
    stride = job[4]
    glyphs = ptr8(GLYPHS)
    utf8 = lines.encode()
    text = ptr8(utf8)
    size = int(len(utf8))  # noqa: RUF046 - to viper, len gives an object
    x = start
    position = 0
    # Before MicroPython 1.26 a jump reaches only 2 kB on ARMv6-M, and a conditional one on Xtensa.
    # So this loop has to stay short, and no condition may span it.
    while True:
        if position >= size:
            break
        code = text[position]
        position += 1
        if code >= 0x80:
            follow = 1 if code < 0xE0 else 2 if code < 0xF0 else 3
            code &= 63 >> follow
            while follow > 0 and position < size:
                code = code << 6 | text[position] & 63
                position += 1
                follow -= 1
        elif code <= 0x20:
            if code == 0x20:
                x += 6
                continue
            if code == 10:
                x = start
                y += 10
                continue
            if code == 9:
                x += 24
                continue
            if code == 13:
                continue
        if x <= job[0] - 6 or x >= job[2]:
            x += 6
            continue
        if code >= 0x20 and code < 0x7F:
            code -= 0x20
        elif code >= 0xA0 and code < 0x100:
            code -= 0xA0 - 95
        else:
            code = int(_extra_glyph(code))
        row = y if y > job[1] else job[1]
        source = code * 10 + row - y
        end = code * 10 + (10 if y + 10 < job[3] else job[3] - y)
        shift = 8 - (x & 7)
        at = (row - job[5]) * stride + (x >> 3)
        # These two loops are `_stamp` without its clipping and patterns, at half the cost.
        plain = solid if x >= job[0] and x + 8 < job[2] else -1
        if plain == 0xFF:
            while source < end:
                dots = glyphs[source] << shift
                if dots:
                    bits[at] |= dots >> 8
                    bits[at + 1] |= dots & 0xFF
                at += stride
                source += 1
        elif plain == 0:
            while source < end:
                dots = glyphs[source] << shift
                if dots:
                    bits[at] &= dots >> 8 ^ 0xFF
                    bits[at + 1] &= dots ^ 0xFF
                at += stride
                source += 1
        else:
            _stamp(canvas, chosen, source, end, x, row)
        x += 6
    return y + 10


@micropython.viper
def _extra_glyph(code: int) -> int:
    """The glyph of a character beyond Latin-1. The last one stands for all that the font lacks."""
    codes = ptr8(_EXTRA_CODES)
    last = int(len(_EXTRA_CODES)) - 2  # noqa: RUF046
    extra = 0
    while extra < last and (codes[extra] << 8 | codes[extra + 1]) != code:
        extra += 2
    return 191 + (extra >> 1)


@micropython.viper
def _stamp(canvas: object, pen: ptr8, source: int, end: int, x: int, row: int) -> int:
    """The glyph rows from `source` to `end`, in any ink and cut at the clip's sides."""
    bits = ptr8(canvas._bits)
    job = ptr32(canvas._job)
    glyphs = ptr8(GLYPHS)
    shift = 8 - (x & 7)
    at = (row - job[5]) * job[4] + (x >> 3)
    columns = 0xFF >> (job[0] - x) if x < job[0] else 0xFF
    if x + 6 > job[2]:
        columns &= 0xFF00 >> (job[2] - x)
    while source < end:
        dots = (glyphs[source] & columns) << shift
        if dots > 0xFF:
            bits[at] ^= (bits[at] & pen[8] ^ pen[row & 7]) & dots >> 8
        if dots & 0xFF:
            bits[at + 1] ^= (bits[at + 1] & pen[8] ^ pen[row & 7]) & dots
        at += job[4]
        source += 1
        row += 1
    return 0
