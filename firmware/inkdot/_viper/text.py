"""Glyphs into packed rows."""

from inkdot._port import micropython, ptr8


@micropython.viper
def number_glyphs(text: ptr8, numbers: ptr8, size: int, room: int, extras: ptr8, count: int) -> object:
    """The built-in font's glyph for each character in `size` bytes of UTF-8, up to `room` of them.

    `extras` holds `count` big-endian code points, of which the last serves for all others.
    """
    at = 0
    done = 0
    while at < size and done < room:
        code = text[at]
        at += 1
        if code >= 128:
            follow = 1
            if code >= 0xF0:
                follow = 3
            elif code >= 0xE0:
                follow = 2
            code &= 63 >> follow
            while follow > 0 and at < size:
                code = code << 6 | (text[at] & 63)
                at += 1
                follow -= 1
        if code >= 0x20 and code < 0x7F:
            numbers[done] = code - 0x20
        elif code >= 0xA0 and code < 0x100:
            numbers[done] = code - 0xA0 + 95
        else:
            extra = 0
            while extra < count - 1 and (extras[2 * extra] << 8 | extras[2 * extra + 1]) != code:
                extra += 1
            numbers[done] = 191 + extra
        done += 1
    return None


@micropython.viper
def set_cells(glyphs: ptr8, strip: ptr8, numbers: ptr8, groups: int) -> object:
    """Glyphs of 6x10 side by side, in groups of four, which fill three bytes of each cleared row."""
    stride = 3 * groups
    while groups:
        groups -= 1
        first = numbers[4 * groups] * 10
        second = numbers[4 * groups + 1] * 10 - first
        third = numbers[4 * groups + 2] * 10 - first
        fourth = numbers[4 * groups + 3] * 10 - first
        at = 3 * groups
        end = first + 10
        while first < end:
            row = glyphs[first] << 16 | glyphs[first + second] << 10 | glyphs[first + third] << 4
            row |= glyphs[first + fourth] >> 2
            if row:
                strip[at] = row >> 16
                strip[at + 1] = (row >> 8) & 255
                strip[at + 2] = row & 255
            at += stride
            first += 1
    return None


@micropython.viper
def remap(glyph: ptr8, rows: ptr8, width: int, height: int, vertical: int, flip: int) -> object:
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
    return None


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
