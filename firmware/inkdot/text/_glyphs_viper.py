"""Glyphs onto a surface. A blit costs as much as several small glyphs, so these write its rows themselves."""

from inkdot._port import TYPE_CHECKING, const, micropython, ptr8, ptr32
from inkdot.text._font import EXTRAS, GLYPHS

if TYPE_CHECKING:
    from typing import Any as object  # viper's only name for a Python value

_LEFT = const(0)
_TOP = const(1)
_RIGHT = const(2)
_BOTTOM = const(3)
_STRIDE = const(4)
_FIRST_ROW = const(5)
_CLEARS = const(8)  # in a pen
_IS_GREY = const(9)

# The built-in font's cell, and where its three ranges of glyphs start.
_CELL_WIDTH = const(6)
_CELL_HEIGHT = const(10)
_LATIN_1 = const(0x7F - 0x20)
_BEYOND = const(_LATIN_1 + 0x100 - 0xA0)
_extra_glyph = {ord(character): _BEYOND + number for number, character in enumerate(EXTRAS)}.get
_MISSING = _BEYOND + len(EXTRAS) - 1


@micropython.viper
def write(surface: object, pen: object, lines: object, start: int, y: int) -> int:
    """Lines of the built-in font, from UTF-8 to dots in one call. Returns the y below the last."""
    buffer, words = surface
    bits, job, ink = ptr8(buffer), ptr32(words), ptr8(pen)
    utf8 = lines.encode()
    size = int(len(utf8))  # noqa: RUF046 - to viper, len gives an object
    text, glyphs = ptr8(utf8), ptr8(GLYPHS)
    solid = ink[0] ^ 0xFF if ink[_CLEARS] and not ink[_IS_GREY] else -1  # dots are set, and black clears them
    stride = job[_STRIDE]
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
                x += _CELL_WIDTH
                continue
            if code == 0x0A:  # line feed
                x = start
                y += _CELL_HEIGHT
                continue
            if code == 0x09:  # tab
                x += 4 * _CELL_WIDTH
                continue
            if code == 0x0D:  # carriage return
                continue
        if x <= job[_LEFT] - _CELL_WIDTH or x >= job[_RIGHT]:
            x += _CELL_WIDTH
            continue
        if code >= 0x20 and code < 0x7F:
            code -= 0x20
        elif code >= 0xA0 and code < 0x100:
            code -= 0xA0 - _LATIN_1
        else:
            code = int(_extra_glyph(code, _MISSING))
        row = y if y > job[_TOP] else job[_TOP]
        source = code * _CELL_HEIGHT + row - y
        end = code * _CELL_HEIGHT + (_CELL_HEIGHT if y + _CELL_HEIGHT < job[_BOTTOM] else job[_BOTTOM] - y)
        shift = 8 - (x & 7)
        at = (row - job[_FIRST_ROW]) * stride + (x >> 3)
        if solid >= 0 and x >= job[_LEFT] and x + 8 < job[_RIGHT]:
            while source < end:  # `stamp` without its clipping and patterns, at half the cost
                dots = glyphs[source] << shift
                if dots:
                    bits[at] = (bits[at] | dots >> 8) ^ dots >> 8 & solid
                    bits[at + 1] = (bits[at + 1] | dots & 0xFF) ^ dots & solid
                at += stride
                source += 1
        elif source < end:
            stamp(surface, pen, GLYPHS, code * _CELL_HEIGHT, _CELL_WIDTH, _CELL_HEIGHT, x, y)
        x += _CELL_WIDTH
    return y + _CELL_HEIGHT


@micropython.viper
def stamp(
    surface: object, pen: ptr8, glyph: ptr8, start: int, width: int, height: int, x: int, y: int
) -> int:
    """The white pixels of the packed rows at glyph[start], in strips of eight columns."""
    buffer, words = surface
    bits, job = ptr8(buffer), ptr32(words)
    keep = pen[_CLEARS]
    stride = job[_STRIDE]
    step = (width + 7) >> 3
    top = y if y > job[_TOP] else job[_TOP]
    bottom = y + height if y + height < job[_BOTTOM] else job[_BOTTOM]
    right = x + width if x + width < job[_RIGHT] else job[_RIGHT]
    shift = 8 - (x & 7)
    while x < right:
        if x > job[_LEFT] - 8:
            columns = 0xFF
            if x < job[_LEFT]:
                columns = 0xFF >> (job[_LEFT] - x)
            if x + 8 > right:
                columns &= 0xFF00 >> (right - x)
            source = (top - y) * step + start
            at = (top - job[_FIRST_ROW]) * stride + (x >> 3)
            row = top
            while row < bottom:
                dots = (glyph[source] & columns) << shift
                if dots > 0xFF:
                    bits[at] ^= (bits[at] & keep ^ pen[row & 7]) & dots >> 8
                if dots & 0xFF:
                    bits[at + 1] ^= (bits[at + 1] & keep ^ pen[row & 7]) & dots
                source += step
                at += stride
                row += 1
        x += 8
        start += 1
    return 0


@micropython.viper
def widen(source: ptr8, row: ptr8, start: int, width: int, scale: int) -> int:
    """The `width` pixels from byte `start` on, each `scale` times, into a cleared row. Returns 0 if blank."""
    to = 0
    x = 0
    while x < width:
        if source[start + (x >> 3)] & (128 >> (x & 7)):
            at = x * scale
            to = at + scale
            while at < to:
                row[at >> 3] |= 128 >> (at & 7)
                at += 1
        x += 1
    return to
