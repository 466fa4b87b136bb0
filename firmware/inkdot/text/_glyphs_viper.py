"""Glyphs onto a canvas. A blit costs as much as twenty small glyphs, so these write its rows themselves.

See `inkdot.canvas._ink` for bits, job and pen.
"""

from inkdot._port import TYPE_CHECKING, micropython, ptr8, ptr32
from inkdot.canvas._ink import PENS, pen_for

if TYPE_CHECKING:
    from typing import Any as object  # viper's only name for a Python value

_known_pen = PENS.get


@micropython.viper
def stamp(canvas: object, glyph: ptr8, width: int, height: int, x: int, y: int, ink: object) -> int:
    """The white pixels of packed rows, in strips of eight columns."""
    pen = ptr8(_known_pen(ink) or pen_for(ink))
    keep = pen[8]
    bits = ptr8(canvas._bits)
    job = ptr32(canvas._job)
    stride = job[4]
    step = (width + 7) >> 3
    top = y if y > job[1] else job[1]
    bottom = y + height if y + height < job[3] else job[3]
    right = x + width if x + width < job[2] else job[2]
    shift = 8 - (x & 7)
    strip = 0
    while x < right:
        if x > job[0] - 8:
            columns = 0xFF
            if x < job[0]:
                columns = 0xFF >> (job[0] - x)
            if x + 8 > right:
                columns &= 0xFF00 >> (right - x)
            source = (top - y) * step + strip
            at = (top - job[5]) * stride + (x >> 3)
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
        strip += 1
    return 0


@micropython.viper
def remap(glyph: ptr8, rows: ptr8, width: int, height: int, vertical: int, flip: int) -> int:
    """A glyph stored by rows or by columns, into cleared packed rows. `flip` is 7 if bit 7 comes first."""
    stride = (width + 7) >> 3
    column_size = (height + 7) >> 3
    y = 0
    while y < height:
        x = 0
        while x < width:
            if vertical:
                dot = glyph[x * column_size + (y >> 3)] >> ((y & 7) ^ flip)
            else:
                dot = glyph[y * stride + (x >> 3)] >> ((x & 7) ^ flip)
            if dot & 1:
                rows[y * stride + (x >> 3)] |= 128 >> (x & 7)
            x += 1
        y += 1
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
