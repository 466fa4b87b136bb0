"""Text on a canvas, in the built-in font or in a module made by `host font` or font_to_py."""

from inkdot._port import TYPE_CHECKING, const
from inkdot._viper import text as kernels

if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any

__all__ = ("draw", "measure", "wrap")

_MAX_SCALE = const(64)
# The halves of a line's spare room that go on its left.
_ALIGNMENTS = {"left": 0, "center": 1, "centre": 1, "right": 2}

_default_face: "Any" = None  # loaded on first use, so that a program with its own font does not pay for it


def draw(
    canvas: "Any",
    string: str,
    x: int,
    y: int,
    ink: int = 1,
    *,
    font: "Any" = None,
    scale: int = 1,
    align: str = "left",
    width: "int | None" = None,
    spacing: int = 0,
) -> int:
    """Draw text with its top at `y`, and return the y for a line that follows.

    With a `width`, lines are wrapped and aligned between `x` and `x + width`. Without one, `x` is their
    left edge, centre or right edge. `spacing` adds rows between lines.
    """
    face = _face(font, scale)
    if align not in _ALIGNMENTS:
        raise ValueError(f"align must be left, center or right, not {align!r}")
    halves = _ALIGNMENTS[align]
    height = face.height
    left, top, columns, rows = canvas.visible()
    for line in _lines(face, string, width, scale):
        if top - height * scale < y < top + rows:
            start = x + (((width or 0) - face.measure(line) * scale) * halves >> 1) if halves else x
            hidden = left - start
            for bits, offset, size in face.pieces(line, hidden // scale, (hidden + columns - 1) // scale + 1):
                if scale == 1:
                    canvas.blit((bits, size, height), start + offset, y, ink=ink, paper=None)
                else:
                    _blit_enlarged(canvas, bits, size, height, start + offset * scale, y, ink, scale)
        y += height * scale + spacing
    return y


def measure(
    string: str, *, font: "Any" = None, scale: int = 1, width: "int | None" = None, spacing: int = 0
) -> "tuple[int, int]":
    """The width and height that `draw` takes with the same options."""
    face = _face(font, scale)
    widest = count = 0
    for line in _lines(face, string, width, scale):
        widest = max(widest, face.measure(line))
        count += 1
    return widest * scale, count * (face.height * scale + spacing) - spacing


def wrap(string: str, width: int, *, font: "Any" = None, scale: int = 1) -> "list[str]":
    """The lines that `draw` makes: broken at spaces, and inside a word only if it is wider than a line."""
    return list(_lines(_face(font, scale), string, width, scale))


def _face(font: "Any", scale: int) -> "Any":
    global _default_face
    if not 0 < scale <= _MAX_SCALE:
        raise ValueError(f"scale must be from 1 to {_MAX_SCALE}, not {scale}")
    if font is not None:
        from inkdot.text._module_face import ModuleFace

        return ModuleFace(font)
    if _default_face is None:
        from inkdot.text import _built_in

        _default_face = _built_in
    return _default_face


def _lines(face: "Any", string: "str | bytes", width: "int | None", scale: int) -> "Iterable[str]":
    if isinstance(string, (bytes, bytearray)):
        string = str(string, "utf-8")
    elif not isinstance(string, str):
        raise ValueError(f"text must be a string, not {type(string).__name__}; use str()")
    paragraphs = string.replace("\r", "").replace("\t", "    ").split("\n")
    if width is None:
        return paragraphs
    if width < 1:
        raise ValueError(f"width must be at least 1, not {width}")
    return _wrapped(face, paragraphs, width // scale)


def _wrapped(face: "Any", paragraphs: "list[str]", width: int) -> "Iterator[str]":
    space = face.measure(" ")
    for paragraph in paragraphs:
        line = gap = ""
        used = 0
        for word in paragraph.split(" "):
            if word:
                size = face.measure(word)
                used += space * len(gap) + size
                if used <= width:
                    line += gap + word
                else:
                    if line:
                        yield line
                    line, used = word, size
                if used > width:
                    line, used = "", 0
                    for character in word:
                        size = face.measure(character)
                        if line and used + size > width:
                            yield line
                            line, used = "", 0
                        line += character
                        used += size
                gap = ""
            gap += " "
        yield line


def _blit_enlarged(
    canvas: "Any", bits: "Any", width: int, height: int, x: int, y: int, ink: int, scale: int
) -> None:
    # A row at a time, so that large text needs little memory.
    _, top, _, rows = canvas.visible()
    for source_row in range(max(0, (top - y) // scale), min(height, (top + rows - 1 - y) // scale + 1)):
        row = bytearray((width * scale + 7) >> 3)
        if kernels.widen(bits, row, source_row * ((width + 7) >> 3), width, scale):
            block = (bytes(row) * scale, width * scale, scale)
            canvas.blit(block, x, y + source_row * scale, ink=ink, paper=None)
