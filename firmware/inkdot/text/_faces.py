"""Fonts as faces, and the kernel that measures and draws a line in one.

face    (height, baseline, runs, how many, glyphs, rows, load)
runs    Six bytes for each run of code points, in order: the first (3), their count, its glyph's number (2)
glyphs  Eight bytes for each: where its rows start (3), its advance, and the width, height, left (signed) and
        top of its dots, from the top of the line
rows    Packed rows, the left dot in bit 7
load    For a font with no runs: a function from a code point to rows, advance, width, height, left and top

Numbers are little-endian. A module of version 2 has `_TABLES = 2, runs, glyphs, rows`.
"""

from inkdot._platform import TYPE_CHECKING, const, load_native, ptr8, ptr32, viper_on_arm
from inkdot.surface import check_coords
from inkdot.text import _font

if TYPE_CHECKING:
    from typing import Any
    from typing import Any as object  # viper's only name for a Python value

substitute = load_native("inkdot.text._glyphs_viper").substitute
draw_glyph = load_native("inkdot.text._bitmaps_viper").draw_glyph

_VERSION = const(2)
_CELL_WIDTH = const(6)  # of the built-in font
_OVERHANG = const(128)  # with the line's height, more than any glyph reaches past its advance
_LEFT = const(0)  # in a surface's params
_RIGHT = const(2)

# It has no tables, and only measures: `draw_lines` draws it.
BUILT_IN: "Any" = _font.HEIGHT, _font.BASELINE, b"", 0, b"", b"", None

loaded: "dict[Any, Any]" = {}  # the faces, by font, whose loaders have glyphs in the cache


def face_of(font: "Any") -> "Any":
    """The font's face. One of tables is checked once, and stays with its module as `_face`."""
    try:
        if font in loaded:
            return loaded[font]
        height = font.height()
        baseline = font.baseline() if hasattr(font, "baseline") else height
        check_coords(height, baseline)
        if not 0 < height < 1 << 14:
            raise ValueError(f"a font cannot be {height} dots high")
        tables = getattr(font, "_TABLES", None)
        if not (tables and tables[0] == _VERSION):
            from inkdot.text._loader import Loader

            return Loader(font, height, baseline).face
    except (AttributeError, TypeError):
        raise ValueError("font must be an imported module made by `host font` or font_to_py")
    _, runs, glyphs, rows = tables
    if not _are_whole(runs, glyphs, rows):
        raise ValueError("the font's tables are damaged; make it again with `host font`")
    font._face = height, baseline, runs, len(runs) // 6, glyphs, rows, None
    return font._face


def _are_whole(runs: bytes, glyphs: bytes, rows: bytes) -> bool:
    """Whether all that the tables point to is there."""
    count, size = len(glyphs) >> 3, len(rows)
    for at in range(0, len(runs) - 5, 6):
        if runs[at + 3] + (runs[at + 4] | runs[at + 5] << 8) > count:
            return False
    for at in range(0, count << 3, 8):
        start = glyphs[at] | glyphs[at + 1] << 8 | glyphs[at + 2] << 16
        if start + (glyphs[at + 4] + 7 >> 3) * glyphs[at + 5] > size:
            return False
    return len(runs) >= 6


@viper_on_arm
def set_line(
    face: object,
    text: ptr8,
    position: int,
    end: int,
    limit: int,
    surface: object,
    pen: object,
    x: int,
    y: int,
) -> object:
    """Draw text[position:end], or with no surface measure it. Returns where it stopped, and the x reached.

    It stops at a tab or a line's end, before a glyph whose advance would take x past `limit`, and well past
    the clip rectangle.
    """
    line_height, _, run_table, run_count, glyph_table, rows, load = face
    runs, glyphs, count = ptr8(run_table), ptr8(glyph_table), int(run_count)
    loads = 1 if load else 0
    # A glyph is drawn if it starts between these, which allow for its overhang.
    nearest = farthest = 0
    if surface:
        bits, words = surface
        params = ptr32(words)
        nearest = params[_LEFT] - _OVERHANG - int(line_height)
        farthest = params[_RIGHT] + _OVERHANG + int(line_height)
    run = 0
    while position < end:
        code = text[position]
        after = position + 1
        if code >> 7:
            follow = 1 if code < 0xE0 else 2 if code < 0xF0 else 3
            code &= 63 >> follow
            while follow and after < end:
                code = code << 6 | text[after] & 63
                after += 1
                follow -= 1
        elif code < 14 and 0x2600 >> code & 1:  # tab, line feed and carriage return
            break

        if count:
            low = 0
            high = count
            while code >= 0:  # a binary search, which starts at the last character's run
                at = run * 6
                number = code - (runs[at] | runs[at + 1] << 8 | runs[at + 2] << 16)
                if number < 0:
                    high = run
                elif number < runs[at + 3]:
                    break
                else:
                    low = run + 1
                if low >= high:
                    code = int(substitute(code))
                    low = 0
                    high = count
                run = low + high >> 1
            if code < 0:
                position = after
                continue
            number += runs[at + 4] | runs[at + 5] << 8
            at = number << 3
            advance = glyphs[at + 3]
        elif loads:
            glyph = load(code)
            advance = int(glyph[1])
        elif code >> 13:
            advance = 0 if int(substitute(code)) < 0 else _CELL_WIDTH
        else:
            advance = _CELL_WIDTH
        if x + advance > limit:
            break

        if farthest and x + advance > nearest:
            if x > farthest:
                break
            if loads:
                rows, _, width, height, left, top = glyph
                draw_glyph(bits, words, pen, rows, 0, width, height, x + int(left), y + int(top))
            elif glyphs[at + 4]:
                source = glyphs[at] | glyphs[at + 1] << 8 | glyphs[at + 2] << 16
                edge = x + (glyphs[at + 6] ^ 128) - 128
                draw_glyph(
                    bits, words, pen, rows, source, glyphs[at + 4], glyphs[at + 5], edge, y + glyphs[at + 7]
                )
        x += advance
        position = after
    return position, x
