# built_in_Regular, 10 dots high, converted by inkdot. The font's own licence applies.
from struct import unpack_from

# Runs of code points: the first, their count and the first one's glyph.
_RUNS = (
    b"\x20\x00\x00\x01\x00\x00\x2d\x00\x00\x02\x01\x00\x3f\x00\x00\x01\x03\x00\x48\x00\x00\x01\x04\x00"
    b"\x69\x00\x00\x01\x05\x00\xe9\x00\x00\x01\x06\x00"
)
# For each glyph: where its rows start, its advance, and the width, height, left and top of its dots.
_GLYPHS = (
    b"\x00\x00\x00\x06\x00\x00\x00\x00\x00\x00\x00\x06\x05\x01\x00\x04\x01\x00\x00\x06\x02\x02\x01\x06"
    b"\x03\x00\x00\x06\x05\x07\x00\x01\x0a\x00\x00\x06\x05\x07\x00\x01\x11\x00\x00\x06\x03\x07\x01\x01"
    b"\x18\x00\x00\x06\x05\x08\x00\x00"
)
_ROWS = (
    b"\xf8\xc0\xc0\x70\x88\x10\x20\x20\x00\x20\x88\x88\x88\xf8\x88\x88\x88\x40\x00\xc0\x40\x40\x40\xe0"
    b"\x10\x20\x00\x70\x88\xf8\x80\x70"
)
_TABLES = 2, _RUNS, _GLYPHS, _ROWS


def get_glyph(character):
    """Its rows, advance, width, height, left and top; or None if the font lacks it."""
    code = ord(character)
    for at in range(0, len(_RUNS), 6):
        low, high, count, first = unpack_from("<HBBH", _RUNS, at)
        step = code - (high << 16 | low)
        if 0 <= step < count:
            record = unpack_from("<HBBBBbB", _GLYPHS, 8 * (first + step))
            return (memoryview(_ROWS)[record[1] << 16 | record[0] :],) + record[2:]


def get_ch(character):
    """A cell as wide as the advance. Dots that overhang it are moved in, and cut if they are too wide."""
    rows, advance, width, height, left, top = get_glyph(character) or get_glyph("?")
    advance = advance or 1
    step, stride = (width + 7) >> 3, (advance + 7) >> 3
    left = max(min(left, advance - width), min(0, advance - width + 1 >> 1))
    cell = bytearray(stride * 10)
    for y in range(height):
        row = int.from_bytes(rows[y * step : (y + 1) * step], "big") << advance >> 8 * step + left
        at = (top + y) * stride
        cell[at : at + stride] = ((row & (1 << advance) - 1) << (-advance & 7)).to_bytes(stride, "big")
    return memoryview(cell), 10, advance


def height():
    return 10


def baseline():
    return 8


def max_width():
    return 6


def hmap():
    return True


def reverse():
    return False


def monospaced():
    return True


def min_ch():
    return 32


def max_ch():
    return 233
