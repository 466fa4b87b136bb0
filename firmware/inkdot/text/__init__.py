"""Text on a canvas, in the built-in font or in a module made by `host font` or font_to_py."""

from inkdot._port import TYPE_CHECKING, const
from inkdot.canvas._ink import check

if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any

    from inkdot.canvas import Canvas

__all__ = ("draw", "measure", "wrap")

_MAX_SCALE = const(64)
# The halves of a line's spare room that go on its left.
_ALIGNMENTS = {"left": 0, "center": 1, "centre": 1, "right": 2}

_default_face: "Any" = None  # loaded on first use, so that a program with its own font does not pay for it


def draw(
    canvas: "Canvas",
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
    if (x | y) >> 29:
        check(x, y)
    if (
        font is None
        and width is None
        and scale == 1
        and align == "left"
        and not spacing
        and type(string) is str
    ):
        # The kernel breaks lines by itself, and what follows would cost more than it does.
        below: int = (_default_face or _face(None, 1)).paint(canvas, string, x, y, ink)
        return below

    face = _face(font, scale)
    if width:
        check(width)
    if align not in _ALIGNMENTS:
        raise ValueError(f"align must be left, center or right, not {align!r}")
    halves = _ALIGNMENTS[align]
    height = face.height * scale
    _, top, _, rows = canvas.visible()
    for line in _lines(face, string, width, scale):
        if top - height < y < top + rows:
            start = x + (((width or 0) - face.measure(line) * scale) * halves >> 1) if halves else x
            if scale == 1:
                face.paint(canvas, line, start, y, ink)
            else:
                from inkdot.text import _enlarged

                _enlarged.paint(canvas, face, line, start, y, ink, scale)
        y += height + spacing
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
    string = string.replace("\r", "").replace("\t", "    ")
    paragraphs = string.split("\n") if "\n" in string else [string]  # split is slow
    if width is None:
        return paragraphs
    if width < 1:
        raise ValueError(f"width must be at least 1, not {width}")
    return _wrapped(face, paragraphs, width // scale)


def _wrapped(face: "Any", paragraphs: "list[str]", width: int) -> "Iterator[str]":
    for rest in paragraphs:
        rest = rest.rstrip(" ")
        while True:
            count = face.fitting(rest, width) or 1
            if count >= len(rest):
                yield rest
                break
            line = rest[: rest.rfind(" ", 0, count + 1) + 1].rstrip(" ")
            if not line and rest[0] != " ":
                line = rest[:count]
            if line:  # an indent that leaves no room for the first word is dropped
                yield line
            rest = rest[len(line) :].lstrip(" ")
