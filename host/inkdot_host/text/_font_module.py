"""Writing a font as a MicroPython module: tables for `inkdot.text`, and font_to_py's functions for others.

`inkdot.text._faces` describes the tables.
"""

import itertools
import struct
from collections.abc import Mapping, Sequence

from inkdot_host._source_code import bytes_literal
from inkdot_host.errors import FontError
from inkdot_host.text._glyphs import RasterFont

_VERSION = 2
_RUN = "<HBBH"
_RECORD, _WIDE_RECORD = "<HBBBBbB", "<HHHHHhH"
_MAX_GLYPHS = 0xFFFF

_MODULE = '''\
{comment}from struct import unpack_from
{constants}
# Runs of code points: the first, their count and the first one's glyph.
_RUNS = {runs}
# For each glyph: where its rows start, its advance, and the width, height, left and top of its dots.
_GLYPHS = {records}
_ROWS = {rows}
_TABLES = {tables}


def get_glyph(character):
    """Its rows, advance, width, height, left and top; or None if the font lacks it."""
    code = ord(character)
    for at in range(0, len(_RUNS), 6):
        low, high, count, first = unpack_from("{run}", _RUNS, at)
        step = code - (high << 16 | low)
        if 0 <= step < count:
            record = unpack_from("{record}", _GLYPHS, {record_size} * (first + step))
            return (memoryview(_ROWS)[record[1] << 16 | record[0] :],) + record[2:]


def get_ch(character):
    """A cell as wide as the advance. Dots that overhang it are moved in, and cut if they are too wide."""
    rows, advance, width, height, left, top = get_glyph(character) or get_glyph("?")
    advance = advance or 1
    step, stride = (width + 7) >> 3, (advance + 7) >> 3
    left = max(min(left, advance - width), min(0, advance - width + 1 >> 1))
    cell = bytearray(stride * {height})
    for y in range(height):
        row = int.from_bytes(rows[y * step : (y + 1) * step], "big") << advance >> 8 * step + left
        at = (top + y) * stride
        cell[at : at + stride] = ((row & (1 << advance) - 1) << (-advance & 7)).to_bytes(stride, "big")
    return memoryview(cell), {height}, advance
'''


def module_source(font: RasterFont, notice: Sequence[str], constants: Mapping[str, str]) -> str:
    """The module, which begins with the lines of `notice` as a comment."""
    if len(font.glyphs) > _MAX_GLYPHS:
        raise FontError(f"a module holds {_MAX_GLYPHS:,} characters, not {len(font.glyphs):,}; name fewer")
    rows, fields = bytearray(), []
    starts: dict[bytes, int] = {}  # glyphs with the same dots share their rows
    for glyph in font.glyphs.values():
        dots = glyph.dots.tobytes()
        if dots not in starts:
            starts[dots] = len(rows)
            rows += dots
        high, low = divmod(starts[dots], 0x10000)
        top = glyph.top + font.baseline if dots else 0
        fields.append((low, high, glyph.advance, *glyph.dots.size, glyph.left, top))
    small = all(max(glyph[1:]) < 256 and -128 <= glyph[5] < 128 for glyph in fields)
    record = _RECORD if small else _WIDE_RECORD
    source = _MODULE.format(
        comment="".join(f"# {line}".rstrip() + "\n" for line in notice),
        constants="".join(f"\n{name} = {character!a}" for name, character in constants.items())
        + "\n" * bool(constants),
        runs=bytes_literal(_runs([ord(character) for character in font.glyphs])),
        records=bytes_literal(b"".join(struct.pack(record, *glyph) for glyph in fields)),
        rows=bytes_literal(bytes(rows or b"\0")),
        tables=f"{_VERSION}, _RUNS, _GLYPHS, _ROWS" if small else "None  # too large for fields of a byte",
        run=_RUN,
        record=record,
        record_size=struct.calcsize(record),
        height=font.height,
    )
    metrics = {
        "height": font.height,
        "baseline": font.baseline,
        "max_width": max(glyph.advance for glyph in font.glyphs.values()),
        "hmap": True,
        "reverse": False,
        "monospaced": font.monospaced,
        "min_ch": ord(min(font.glyphs)),
        "max_ch": ord(max(font.glyphs)),
    }
    return source + "".join(f"\n\ndef {name}():\n    return {value}\n" for name, value in metrics.items())


def _runs(codes: list[int]) -> bytes:
    table = b""
    for _, group in itertools.groupby(enumerate(codes), lambda pair: pair[1] - pair[0]):
        run = list(group)
        for at in range(0, len(run), 255):
            number, code = run[at]
            table += struct.pack(_RUN, code & 0xFFFF, code >> 16, min(255, len(run) - at), number)
    return table
