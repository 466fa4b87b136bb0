"""Laying out lines of text: aligned in a box, enlarged and turned.

A line is (start, end, width): its place in the UTF-8, and its width before it is enlarged.
"""

from array import array
from builtins import bytearray, getattr, len, str, type  # noqa: UP029 - as in `inkdot.canvas.bitmap`

from inkdot._lazy import Lazy
from inkdot._platform import TYPE_CHECKING, const, load_native, native_on_arm, ptr32, viper_on_arm
from inkdot.surface import INVERT, WHITE, check_coords, fill_rect, pen_for
from inkdot.text._faces import BUILT_IN, face_of, set_line

if TYPE_CHECKING:
    from typing import Any
    from typing import Any as object  # viper's only name for a Python value

    from inkdot.surface import Surface

    Box = tuple[int, int, int, int]  # x, y, width and height
    Line = tuple[int, int, int]

draw_lines = load_native("inkdot.text._glyphs_viper").draw_lines
draw_runs = load_native("inkdot.text._bitmaps_viper").draw_runs
_line_breaks = Lazy("inkdot.text._line_breaks")

_MAX_SCALE = const(64)
_NO_LIMIT = const(0x3FFFFFFF)
_TOP = const(1)  # in a surface's params
_BOTTOM = const(3)
_LINE_HEIGHT = const(0)  # in a face
_BASELINE = const(1)
_SPACE = const(0x20)
# The halves of the spare room that go before the text.
_ALIGNMENTS = {"left": 0, "center": 1, "centre": 1, "right": 2}
_VERTICAL_ALIGNMENTS = {"top": 0, "middle": 1, "bottom": 2, "baseline": 0}


@native_on_arm
def draw(
    surface: "Surface",
    pen: bytes,
    string: str,
    x: int,
    y: int,
    font: "Any",
    scale: int,
    align: str,
    width: "int | None",
    spacing: int,
    height: "int | None",
    valign: str,
    paper: "int | None",
    rotate: int,
) -> int:
    try:
        halves, vertical_halves = _ALIGNMENTS[align], _VERTICAL_ALIGNMENTS[valign]
    except (KeyError, TypeError):
        raise ValueError(
            "align must be left, center or right, and valign top, middle, bottom or baseline, "
            f"not {align!r} and {valign!r}"
        )
    measured = halves or rotate or scale != 1 or not (width is height is paper is None)
    face, utf8, lines, widest, depth = _lay_out(string, font, scale, width, height, spacing, rotate, measured)
    pitch = face[_LINE_HEIGHT] * scale + spacing
    # The box, in the text's own directions.
    columns, rows = width or widest, height or depth
    edge = 0 if width else -(-columns * halves >> 1)  # from the box's left to where lines are aligned from
    if not rotate:
        x -= edge
        if valign == "baseline":
            y -= face[_BASELINE] * scale
        elif not height:
            y += -rows * vertical_halves >> 1
    box = (x, y, rows, columns) if rotate % 180 else (x, y, columns, rows)
    if paper is not None:
        fill_rect(surface, pen_for(paper), *box)
    row = (rows - depth) * vertical_halves >> 1
    params = surface[1]
    outer = height and _confine(params, box)
    try:
        for line in lines:
            column = edge + (((width or 0) - line[2] * scale) * halves >> 1)
            if scale == 1 and not rotate:
                _paint(face, utf8, line[0], line[1], surface, pen, x + column, y + row)
            else:
                _paint_mapped(face, utf8, line, surface, pen, box, column, row, scale, rotate)
            row += pitch
    finally:
        if outer:
            params[0], params[1], params[2], params[3] = outer  # the clip rectangle
    return y + (box[3] if rotate else row)


def measure(
    string: str, font: "Any", scale: int, width: "int | None", height: "int | None", spacing: int, rotate: int
) -> "tuple[int, int]":
    _, _, _, widest, depth = _lay_out(string, font, scale, width, height, spacing, rotate, True)
    return (depth, widest) if rotate % 180 else (widest, depth)


def wrap(string: str, font: "Any", scale: int, width: int, height: "int | None", spacing: int) -> "list[str]":
    _, utf8, lines, _, _ = _lay_out(string, font, scale, width, height, spacing, 0, True)
    return [str(utf8[start:end], "utf-8") for start, end, _ in lines]


@native_on_arm
def _lay_out(
    string: "str | bytes",
    font: "Any",
    scale: int,
    width: "int | None",
    height: "int | None",
    spacing: int,
    rotate: int,
    measured: object,
) -> "tuple[Any, bytes, list[Line], int, int]":
    """Check the options. Returns the face, the UTF-8, its lines, and their width and height on the canvas.

    Unless it is to be `measured`, a single line gets a width of 0.
    """
    check_coords(scale, width or 0, height or 0, spacing)
    if not 0 < scale <= _MAX_SCALE:
        raise ValueError(f"scale must be from 1 to {_MAX_SCALE}, not {scale}")
    if (width is not None and (width or 0) < 1) or (height is not None and (height or 0) < 1):
        raise ValueError(f"width and height must be at least 1, not {width} and {height}")
    if rotate not in (0, 90, 180, 270):
        raise ValueError(f"rotate must be 0, 90, 180 or 270, not {rotate!r}")
    face = BUILT_IN if font is None else getattr(font, "_face", None) or face_of(font)
    utf8 = (string if type(string) is str else _decoded(string)).encode()
    line_height = face[_LINE_HEIGHT] * scale
    pitch = line_height + spacing
    most = _NO_LIMIT if not height or pitch < 1 else (height - line_height) // pitch + 1
    limit = width // scale if width else _NO_LIMIT

    size = len(utf8)
    if measured or b"\n" in utf8 or b"\t" in utf8 or b"\r" in utf8:
        stop, widest = set_line(face, utf8, 0, size, limit, None, None, 0, 0)
    else:
        stop, widest = size, 0
    if stop == size and not (width and size and utf8[-1] == _SPACE):
        return face, utf8, [(0, size, widest)], widest * scale, line_height
    utf8 = utf8.replace(b"\r", b"").replace(b"\t", b"    ")
    utf8, lines = _line_breaks.break_lines(face, utf8, len(utf8), limit, most)
    widest = 0
    for _, _, length in lines:
        if length > widest:
            widest = length
    return face, utf8, lines, widest * scale, len(lines) * pitch - spacing


def _decoded(string: object) -> str:
    if isinstance(string, (bytes, bytearray)):
        try:
            return str(string, "utf-8")
        except UnicodeError:  # which has no message in MicroPython
            raise ValueError(f"bytes of text must be UTF-8, which {string!r} is not")
    if not isinstance(string, str):
        raise ValueError(f"text must be a string, not {type(string).__name__}; use str()")
    return string


@viper_on_arm
def _confine(clip: ptr32, box: object) -> object:
    """Narrow a surface's clip rectangle to the box. Returns the left, top, right and bottom that it had."""
    outer = clip[0], clip[1], clip[2], clip[3]
    axis = 0
    while axis < 2:
        start = int(box[axis])
        end = start + int(box[axis + 2])
        if start > clip[axis]:
            clip[axis] = start if start < clip[axis + 2] else clip[axis + 2]
        if end < clip[axis + 2]:
            clip[axis + 2] = end if end > clip[axis] else clip[axis]
        axis += 1
    return outer


@native_on_arm
def _paint(
    face: "Any", utf8: bytes, start: int, end: int, surface: "Surface", pen: bytes, x: int, y: int
) -> None:
    params = surface[1]
    if not params[_TOP] - face[_LINE_HEIGHT] < y < params[_BOTTOM]:
        return
    if face is BUILT_IN:
        draw_lines(surface, pen, utf8, start, end, x, y)
    else:
        set_line(face, utf8, start, end, _NO_LIMIT, surface, pen, x, y)


@native_on_arm
def _paint_mapped(
    face: "Any",
    utf8: bytes,
    line: "Line",
    surface: "Surface",
    pen: bytes,
    box: "Box",
    column: int,
    row: int,
    scale: int,
    rotate: int,
) -> None:
    """Draw a line enlarged and turned, by way of a strip that holds only its visible part at its own size."""
    start, end, length = line
    params, height = surface[1], face[_LINE_HEIGHT]
    axis = 1 if rotate % 180 else 0
    margin = 0 if face is BUILT_IN else height  # for overhang
    across = -scale if rotate > 90 else scale
    down = -scale if 0 < rotate < 270 else scale
    left, columns, x, x_side = _visible(
        params, box, axis, column - margin * scale, length + 2 * margin, across
    )
    top, rows, y, y_side = _visible(params, box, 1 - axis, row, height, down)
    if columns > 0 and rows > 0:
        stride = (columns >> 3) + 1
        bits = bytearray(stride * rows)
        strip = array("i", (0, 0, columns, rows, stride, 0, x, across, x_side, y, down, y_side))
        _paint(face, utf8, start, end, (bits, strip), INVERT if pen is INVERT else WHITE, margin - left, -top)
        draw_runs(surface[0], params, pen, bits, strip)


@viper_on_arm
def _visible(clip: ptr32, box: object, axis: int, offset: int, length: int, step: int) -> object:
    """Along x (0) or y (1): the line's first dot that shows, how many do, and that dot's edge and side."""
    side = axis
    start = int(box[axis]) + offset
    if step < 0:
        side += 2
        start += int(box[side]) - offset - offset
    first = (clip[side] - start) // step
    end = 0 - (start - clip[side ^ 2]) // step
    if first < 0:
        first = 0
    return first, (end if end < length else length) - first, start + first * step, side
