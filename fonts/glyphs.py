"""Glyphs as sets of dots: read from a sheet of ASCII art, an SVG or a PCF font, and written as a BDF font."""

import gzip
import io
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import resvg_py
from PIL import Image, ImageDraw, ImageFont

_OVERSAMPLING = 16
# A little under a half, so that an edge through the middle of a dot is no tie.
_COVERAGE = 0.48


@dataclass(frozen=True)
class Glyph:
    advance: int
    dots: frozenset[tuple[int, int]]  # x from the pen, y from the top of the line


def _dots(ink: np.ndarray, left: int = 0, top: int = 0) -> frozenset[tuple[int, int]]:
    return frozenset((left + x, top + y) for y, x in np.argwhere(ink).tolist())


def _key(label: str) -> str:
    return chr(int(label[2:], 16)) if label.startswith("U+") else label


def read_sheet(path: Path, height: int) -> dict[str, Glyph]:
    """A sheet's glyphs by label: a character, U+XXXX or an icon's name.

    After a paragraph of comment, each paragraph is a line of labels over glyphs that stand side by side.
    A glyph is as wide as its advance, with # for ink.
    """
    glyphs = {}
    for paragraph in path.read_text("utf-8").split("\n\n")[1:]:
        for label, *rows in zip(*map(str.split, paragraph.splitlines()), strict=True):
            ink = np.array([list(row) for row in rows]) == "#"
            if len(ink) != height:
                raise ValueError(f"{label} in {path.name} has {len(ink)} rows; give it {height}")
            glyphs[_key(label)] = Glyph(ink.shape[1], _dots(ink))
    return glyphs


def read_svg(path: Path, height: int, shift: int = 0) -> dict[str, Glyph]:
    """Each group at an SVG's top level by its id, drawn alone and moved `shift` dots right and down.

    The advance is its `data-advance`, or else the height.
    """
    root = ElementTree.parse(path).getroot()
    groups = root.findall("{*}g")
    glyphs = {}
    for group in groups:
        for other in groups:
            other.set("display", "inline" if other is group else "none")
        svg = ElementTree.tostring(root, "unicode")
        png = resvg_py.svg_to_bytes(svg, height=height * _OVERSAMPLING, background="white")
        grey = np.asarray(Image.open(io.BytesIO(png)).convert("L").reduce(_OVERSAMPLING))
        dots = _dots(grey < 255 * (1 - _COVERAGE), shift, shift)
        glyphs[_key(group.attrib["id"])] = Glyph(int(group.get("data-advance", height)), dots)
    return glyphs


def read_pcf(path: Path, size: int, baseline: int, characters: str) -> dict[str, Glyph]:
    """Those of `characters` that a gzipped PCF font of `size` dots has."""
    data = io.BytesIO(gzip.decompress(path.read_bytes()))
    font = ImageFont.truetype(data, size, layout_engine=ImageFont.Layout.BASIC)

    def glyph(character: str) -> Glyph:
        cell = Image.new("1", (4 * size, 4 * size))
        ImageDraw.Draw(cell).text((size, size + baseline), character, 1, font, "ls")
        return Glyph(int(font.getlength(character)), _dots(np.asarray(cell), -size, -size))

    missing = glyph("\uffff")
    return {character: found for character in characters if (found := glyph(character)) != missing}


def as_bdf(name: str, glyphs: dict[str, Glyph], height: int, baseline: int) -> str:
    lines = [
        f"STARTFONT 2.1\nFONT {name}\nSIZE {height} 72 72",
        f"FONTBOUNDINGBOX {height} {height} 0 {baseline - height}\nSTARTPROPERTIES 5",
        f'FAMILY_NAME "{name}"\nFONT_ASCENT {baseline}\nFONT_DESCENT {height - baseline}',
        f'CHARSET_REGISTRY "ISO10646"\nCHARSET_ENCODING "1"\nENDPROPERTIES\nCHARS {len(glyphs)}',
    ]
    for character, glyph in glyphs.items():
        if any(not 0 <= y < height for _, y in glyph.dots):
            raise ValueError(f"{character} does not fit the {height} rows of {name}; draw it in {name}.txt")
        columns = [x for x, _ in glyph.dots] or [0]
        left, width = min(columns), max(columns) - min(columns) + 1
        ink = [[(left + x, y) in glyph.dots for x in range(width)] for y in range(height)]
        lines += [
            f"STARTCHAR U+{ord(character):04X}\nENCODING {ord(character)}\nDWIDTH {glyph.advance} 0",
            f"BBX {width} {height} {left} {baseline - height}\nBITMAP",
            *(row.tobytes().hex() for row in np.packbits(ink, axis=1)),
            "ENDCHAR",
        ]
    return "\n".join([*lines, "ENDFONT\n"])
