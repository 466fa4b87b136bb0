"""What FreeType does not tell of a TrueType or OpenType font: its names, symbol encoding and pixel grid."""

import io
import itertools
from collections.abc import Iterator
from importlib import import_module
from typing import Any

from inkdot_host.text._coverage import open_font

_SYMBOL_PAGE = 0xF000
_GRIDS = range(4, 65)  # dots to the em
_OFF_GRID = 0.12  # of a dot: fonts round their corners to whole units, and some overlap their dots a little
_LEAST_CORNERS = 12  # in one glyph; plainer shapes say nothing of a grid


def glyph_names(data: bytes, index: int) -> dict[int, str]:
    """The name of each code point's glyph."""
    import_module("fontTools.ttLib")  # outside the `try`, which would blame the font for its failure
    try:
        names = open_font(data, index).getBestCmap()
        return {code: name for code, name in names.items() if name != ".notdef"}
    except Exception:  # fontTools raises all kinds for a damaged file
        return {}


def copyright_notice(data: bytes, index: int) -> str:
    import_module("fontTools.ttLib")
    try:
        return str(open_font(data, index)["name"].getDebugName(0) or "")
    except Exception:
        return ""


def with_unicode_map(data: bytes, index: int) -> bytes | None:
    """A symbol font whose glyphs are also mapped as Windows maps them: at U+0020 on, and at U+F020 on.

    None if it has no need of that.
    """
    from fontTools.ttLib import getTableModule

    try:
        font = open_font(data, index)
        symbols = {code % _SYMBOL_PAGE: name for code, name in font["cmap"].getcmap(3, 0).cmap.items()}
        own = font.getBestCmap() or {}
        if any(code < _SYMBOL_PAGE for code in own):
            return None
        table = getTableModule("cmap").CmapSubtable.newSubtable(4)
        table.platformID, table.platEncID, table.language = 3, 1, 0
        table.cmap = symbols | {_SYMBOL_PAGE + code: name for code, name in symbols.items() if code <= 0xFF}
        font["cmap"].tables = [table]
        font.save(saved := io.BytesIO())
        return saved.getvalue()
    except Exception:
        return None


def pixel_grid(data: bytes, index: int, sample: str) -> int | None:
    """The dots to the em of a font whose outlines are squares on a grid, judged by some characters."""
    import_module("fontTools.ttLib")
    try:
        font = open_font(data, index)
        em = font["head"].unitsPerEm
        outlines = [corners for corners in _corners(font, sample) if corners]
    except Exception:
        return None
    if max(map(len, outlines), default=0) < _LEAST_CORNERS:
        return None
    # From each glyph's own corner, as some fonts centre their glyphs between the grid's lines.
    lengths = {at - min(axis) for corners in outlines for axis in zip(*corners, strict=True) for at in axis}
    longest = max(lengths)
    for dots in range(1, _GRIDS[-1]):
        unit = longest / dots
        if all(abs(length / unit - round(length / unit)) <= _OFF_GRID for length in lengths):
            return grid if (grid := round(em / unit)) in _GRIDS else None
    return None


def _corners(font: Any, sample: str) -> Iterator[list[tuple[float, float]]]:
    """Each glyph's corners. Raises ValueError at a curve or a slant."""
    from fontTools.pens.recordingPen import DecomposingRecordingPen

    names, glyphs = font.getBestCmap(), font.getGlyphSet()
    for character in sample:
        glyphs[names[ord(character)]].draw(pen := DecomposingRecordingPen(glyphs))
        for (_, before), (step, points) in itertools.pairwise(pen.value):
            if step == "lineTo" and all(a != b for a, b in zip(before[-1], points[0], strict=True)):
                raise ValueError
            if len(points) > 1:
                raise ValueError
        yield [point for _, points in pen.value for point in points]
