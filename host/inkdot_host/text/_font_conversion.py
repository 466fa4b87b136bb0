"""Converting a font for a board, and listing what it has."""

import os
import textwrap
from collections.abc import Mapping

from inkdot_host._source_code import identifier
from inkdot_host.errors import FontError, OptionError, warn
from inkdot_host.text import _installed
from inkdot_host.text._bdf_writer import bdf_source
from inkdot_host.text._font_module import module_source
from inkdot_host.text._gfx_font import gfx_source
from inkdot_host.text._glyphs import rasterize
from inkdot_host.text._repertoire import constants, select_characters

FORMATS = ("py", "h", "bdf")

_DOTS = range(4, 513)


def convert_font(
    font: str | os.PathLike[str],
    height: int | None = None,
    *,
    size: int | None = None,
    characters: str | None = None,
    names: bool | Mapping[str, str] = False,
    credit: str | None = None,
    format: str = "py",
    name: str | None = None,
) -> str:
    """The source of a font module for `inkdot.text`, from a file or the name of an installed font.

    `size` is that of the em. Without it, an outline font gets the largest size at which all `characters` fit
    into `height` rows, and a bitmap font keeps its own height or takes a multiple of it. `characters` may
    hold code points and ranges, such as U+F000-F0FF. `names` adds constants: one for each of the font's own
    glyph names, or those of a mapping from names to characters. `credit` replaces the font's own copyright
    notice in the opening comment.

    The `format` "h" gives an Adafruit GFX font instead, and "bdf" a BDF. Those are called `name`.
    """
    height, size = _checked("height", height), _checked("size", size)
    if format not in FORMATS:
        raise OptionError(f"unknown font format {format!r}; choose py, h or bdf")
    typeface = _installed.find(font)
    try:
        chosen, warnings = select_characters(typeface, characters)
        raster = rasterize(typeface, chosen, height, size)
    except OSError as error:
        raise FontError(f"cannot draw with {font}: {error}; choose another font") from None
    notice = [
        f"{identifier(raster.title)}, {raster.height} dots high, converted by inkdot. "
        "The font's own licence applies.",
        *_comment_lines(typeface.copyright if credit is None else credit),
    ]
    named = constants(typeface, chosen, names)
    if format == "py":
        source = module_source(raster, notice, named)
    else:
        write = gfx_source if format == "h" else bdf_source
        source = write(raster, notice, named, identifier(name or raster.title) + "_font" * (format == "h"))
    warn([*typeface.warnings, *typeface.size_warnings(size), *warnings])
    return source


def list_font(font: str | os.PathLike[str]) -> dict[str, str]:
    """The characters that a font has, in order, each with the name of its glyph. A name may be empty."""
    typeface = _installed.find(font)
    warn(typeface.warnings)
    return {chr(code): name for code, name in sorted(typeface.glyph_names.items())}


def _checked(name: str, dots: int | None) -> int | None:
    if dots is not None and dots not in _DOTS:
        raise OptionError(f"the {name} must be from {_DOTS[0]} to {_DOTS[-1]} dots, not {dots}")
    return dots and int(dots)  # NumPy's small integers overflow


def _comment_lines(text: str) -> list[str]:
    """Short lines of printable characters."""
    lines = ("".join(c if c.isprintable() else " " for c in line) for line in text.strip().splitlines())
    return [part for line in lines for part in textwrap.wrap(line, 107) or [""]]
