"""`Canvas.text`, and the kernel that draws its plain lines in the built-in font."""

from builtins import len

from inkdot._lazy import Lazy
from inkdot._platform import TYPE_CHECKING, bytecode_on_xtensa, const, micropython, ptr8, ptr32
from inkdot.surface import checked_pen
from inkdot.text._font import EXTRAS, GLYPHS

if TYPE_CHECKING:
    from typing import Any
    from typing import Any as object  # viper's only name for a Python value

    from inkdot.canvas import Canvas
    from inkdot.surface import Ink

_LEFT = const(0)
_TOP = const(1)
_RIGHT = const(2)
_BOTTOM = const(3)
_STRIDE = const(4)
_FIRST_ROW = const(5)
_AND_MASK = const(8)  # in a pen

# The built-in font's cell, and where its three ranges of glyphs start.
_CELL_WIDTH = const(6)
_CELL_HEIGHT = const(10)
_LATIN_1 = const(0x7F - 0x20)
_EXTRAS_START = const(_LATIN_1 + 0x100 - 0xA0)
_EXTRA_GLYPHS = {ord(character): _EXTRAS_START + number for number, character in enumerate(EXTRAS)}

layout = Lazy("inkdot.text._layout")  # which does all else


@bytecode_on_xtensa
@micropython.native
def draw(
    canvas: "Canvas",
    string: str,
    x: int,
    y: int,
    ink: "Ink" = 1,
    # These are keywords. They lack the `*`, as MicroPython is slow to find keyword-only defaults.
    font: "Any" = None,
    scale: int = 1,
    align: str = "left",
    width: "int | None" = None,
    spacing: int = 0,
    height: "int | None" = None,
    valign: str = "top",
    paper: "Ink | None" = None,
    rotate: int = 0,
) -> int:
    """Draw text with its top at `y`, and return the y for a line that follows.

    With a `width`, lines are wrapped and aligned between `x` and `x + width`. Without one, `x` is their
    left edge, centre or right edge. `height` and `valign` do the same for `y`, and text that is too long for
    the height ends in an ellipsis. `spacing` adds rows between lines. `paper` is an ink for the background.
    `rotate` turns it all clockwise, by 90, 180 or 270, with its top left corner at (x, y).
    """
    surface, pen = canvas.ink_surface, checked_pen(ink, x, y, 0, 0)
    if (
        font is width is height is paper is None
        and scale == 1
        and align == "left"
        and valign == "top"
        and not (spacing or rotate)
    ):
        try:
            utf8 = string.encode()
            return draw_lines(surface, pen, utf8, 0, len(utf8), x, y)
        except AttributeError:  # bytes, or a mistake
            pass
    return layout.draw(  # type: ignore[no-any-return]
        surface, pen, string, x, y, font, scale, align, width, spacing, height, valign, paper, rotate
    )


def substitute(code: int) -> int:
    """The code point to try in place of one that a font lacks, or -1 to leave it out."""
    if 0x2000 <= code <= 0x200A or code in (0xA0, 0x202F, 0x205F, 0x3000):
        return 0x20
    if code in (0x2010, 0x2011, 0x2012, 0x2212):  # hyphens, and the minus sign
        return 0x2D
    # Joiners, marks of direction, variation selectors and the byte order mark have no width.
    hidden = 0x200B <= code <= 0x200F or 0x202A <= code <= 0x202E or 0x2060 <= code <= 0x2069
    if hidden or code >> 4 == 0xFE0 or code in (0xFEFF, 0x3F):
        return -1
    return 0x3F if code == 0xFFFD else 0xFFFD


def _glyph_number(code: int) -> int:
    """The built-in font's glyph for a code point outside ASCII, or -1 to leave it out."""
    if 0xA0 <= code < 0x100:
        return code - (0xA0 - _LATIN_1)
    if code in _EXTRA_GLYPHS:
        return _EXTRA_GLYPHS[code]
    code = substitute(code) if code != 0x0D else -1
    return -1 if code < 0 else code - 0x20 if code < 0x7F else _EXTRA_GLYPHS[code]


@micropython.viper
def draw_lines(surface: object, pen: ptr8, text: ptr8, position: int, end: int, start: int, y: int) -> int:
    """Draw text[position:end] in the built-in font, from UTF-8 to dots. Returns the y below the last line.

    It draws four characters at a time, as one row of them fits a word.
    """
    buffer, words = surface
    bits, params, glyphs = ptr8(buffer), ptr32(words), ptr8(GLYPHS)
    clear = pen[_AND_MASK]
    x = start
    # Before MicroPython 1.26 a jump reaches only 2 kB on ARMv6-M, and a conditional one on Xtensa.
    # So this loop has to stay short.
    while position < end:
        left = x
        count = 4
        second = third = fourth = 0 - y  # spaces
        while count and position < end:
            code = text[position]
            position += 1
            number = code - 0x20
            if (number | 0x7E - code) < 0:
                if code == 0x09 or code == 0x0A:
                    break
                code &= 31  # too much of a lead byte of four, but the font has none of those
                while position < end and text[position] >> 6 == 2:
                    code = code << 6 | text[position] & 63
                    position += 1
                number = int(_glyph_number(code))
                if number < 0:
                    continue
            first = second
            second = third
            third = fourth
            fourth = number * _CELL_HEIGHT - y
            x += _CELL_WIDTH
            count -= 1

        right = x if x < params[_RIGHT] else params[_RIGHT]
        if left < params[_LEFT]:
            left = params[_LEFT]
        if left < right:
            row = y if y > params[_TOP] else params[_TOP]
            bottom = y + _CELL_HEIGHT if y + _CELL_HEIGHT < params[_BOTTOM] else params[_BOTTOM]
            cut = x - right
            columns = (1 << right - left) - 1
            shift = 0 - right & 7
            last = (row - params[_FIRST_ROW]) * params[_STRIDE] + (right - 1 >> 3)
            while row < bottom:
                dots = glyphs[first + row] << 16 | glyphs[second + row] << 10 | glyphs[third + row] << 4
                dots = ((dots | glyphs[fourth + row] >> 2) >> cut & columns) << shift
                at = last
                flip = pen[row & 7]
                while dots:
                    old = bits[at]
                    bits[at] = old ^ (old & clear ^ flip) & dots
                    dots >>= 8
                    at -= 1
                last += params[_STRIDE]
                row += 1
        if code == 0x09:
            x += 4 * _CELL_WIDTH
        elif code == 0x0A:
            x = start
            y += _CELL_HEIGHT
    return y + _CELL_HEIGHT
