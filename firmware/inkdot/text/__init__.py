"""Text on a canvas, in the built-in font or in a module made by `host font` or font_to_py.

Only plain lines are loaded with the canvas. The other modules take no heap until a program needs them.
"""

from inkdot._platform import TYPE_CHECKING, load_native, preload
from inkdot.text import _font

_kernels = load_native("inkdot.text._glyphs_viper")
if TYPE_CHECKING:
    from typing import Any

    from inkdot.text._glyphs_viper import draw
else:
    draw = _kernels.draw
preload("inkdot.text._bitmaps_viper")

__all__ = ("draw", "measure", "wrap")

BUILT_IN_FONT = _font  # for the host, which can set text in it too


def measure(
    string: str,
    *,
    font: "Any" = None,
    scale: int = 1,
    width: "int | None" = None,
    height: "int | None" = None,
    spacing: int = 0,
    rotate: int = 0,
) -> "tuple[int, int]":
    """The width and height of the lines that `draw` makes with the same options."""
    size: tuple[int, int] = _kernels.layout.measure(string, font, scale, width, height, spacing, rotate)
    return size


def wrap(
    string: str,
    width: int,
    *,
    font: "Any" = None,
    scale: int = 1,
    height: "int | None" = None,
    spacing: int = 0,
) -> "list[str]":
    """The lines that `draw` makes: broken at spaces, and inside a word only if it is wider than a line."""
    lines: list[str] = _kernels.layout.wrap(string, font, scale, width, height, spacing)
    return lines
