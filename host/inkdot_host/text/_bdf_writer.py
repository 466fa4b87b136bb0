"""Writing a font as BDF, for u8g2's bdfconv and for font editors."""

import unicodedata
from collections.abc import Mapping, Sequence

from inkdot_host.text._bdf import glyph_lines
from inkdot_host.text._glyphs import RasterFont


def bdf_source(font: RasterFont, notice: Sequence[str], constants: Mapping[str, str], name: str) -> str:
    """The file. A glyph that has a constant is named after it."""
    glyphs, size = font.glyphs.values(), font.height
    left, right = min(g.left for g in glyphs), max(max(g.left + g.dots.width, g.advance) for g in glyphs)
    descent = size - font.baseline
    comments = [unicodedata.normalize("NFKD", line.replace("©", "(c)")) for line in notice]
    comments = [line.encode("ascii", "ignore").decode() for line in comments]
    properties = [
        f'FAMILY_NAME "{name}"',
        f'COPYRIGHT "{" ".join(comments[1:]).replace(chr(34), chr(39))}"',
        f"PIXEL_SIZE {size}",
        f"FONT_ASCENT {font.baseline}",
        f"FONT_DESCENT {descent}",
        f"DEFAULT_CHAR {ord('?')}",
        'CHARSET_REGISTRY "ISO10646"',
        'CHARSET_ENCODING "1"',
    ]
    lines = [
        "STARTFONT 2.1",
        *(f"COMMENT {line}" for line in comments if line.strip()),
        f"FONT {name}",
        f"SIZE {size} 72 72",
        f"FONTBOUNDINGBOX {right - left} {size} {left} {-descent}",
        f"STARTPROPERTIES {len(properties)}",
        *properties,
        "ENDPROPERTIES",
        f"CHARS {len(glyphs)}",
    ]
    names = {character: key for key, character in constants.items()}
    for character, glyph in font.glyphs.items():
        rows = glyph.dots.tobytes().hex(" ", -max(1, (glyph.dots.width + 7) // 8)).upper().split()
        lines += [
            f"STARTCHAR {names.get(character, f'U+{ord(character):04X}')}",
            f"ENCODING {ord(character)}",
            f"SWIDTH {glyph.advance * 1000 // size} 0",
            glyph_lines(glyph.advance, (*glyph.dots.size, glyph.left, -glyph.bottom), rows) + "ENDCHAR",
        ]
    return "\n".join([*lines, "ENDFONT\n"])
