"""Reading BDF bitmap fonts, and rewriting them in the one form that FreeType is sure to map by Unicode.

Files in use have other character sets or none, leave out properties and their last line, and let any
glyph stand for the missing ones.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from inkdot.text import BUILT_IN_FONT
from inkdot_host.errors import FontError
from inkdot_host.text._charsets import by_unicode

_MISSING = 0x10FFFE
_NAME = re.compile(r"^STARTCHAR +(\S[^\n]*)\n+ENCODING +(\d{1,9})", re.MULTILINE)
_GLYPH = re.compile(r"^ENCODING[ \t]+(-?\d{1,9})[^\n]*\n(.*?)^ENDCHAR", re.MULTILINE | re.DOTALL)
_ADVANCE = re.compile(r"^DWIDTH +(\d{1,4})", re.MULTILINE)
_BBX = re.compile(r"^BBX +(\d{1,4}) +(\d{1,4}) +(-?\d{1,4}) +(-?\d{1,4})", re.MULTILINE)
_NAMES = ("FAMILY_NAME", "WEIGHT_NAME", "SLANT")


@dataclass(frozen=True)
class BitmapFont:
    properties: Mapping[str, str]
    size: int  # what --font-size takes multiples of
    ascent: int
    descent: int
    glyphs: Mapping[int, str]  # by code point: BDF's lines from the metrics to the last row
    warnings: Sequence[str] = ()
    names: Mapping[int, str] = field(default_factory=dict)  # of the glyphs, by code point

    @property
    def codes(self) -> list[int]:
        return [code for code in self.glyphs if code != _MISSING]

    def as_bdf(self) -> bytes:
        size = self.size
        blank = glyph_lines(max(1, (self.ascent + self.descent) // 2), (0, 0, 0, 0), [])
        glyphs = {0x20: blank, _MISSING: blank, **self.glyphs}
        names = {"FAMILY_NAME": "font"} | {
            key: self.properties[key] for key in _NAMES if key in self.properties
        }
        lines = [
            f"STARTFONT 2.1\nFONT font\nSIZE {size} 72 72\nFONTBOUNDINGBOX {size} {size} 0 {-self.descent}",
            f"STARTPROPERTIES {len(names) + 6}",
            *(f'{key} "{" ".join(value.split())}"' for key, value in names.items()),
            f"PIXEL_SIZE {size}\nFONT_ASCENT {self.ascent}\nFONT_DESCENT {self.descent}",
            f'DEFAULT_CHAR {_MISSING}\nCHARSET_REGISTRY "ISO10646"\nCHARSET_ENCODING "1"',
            f"ENDPROPERTIES\nCHARS {len(glyphs)}",
            *(f"STARTCHAR {code}\nENCODING {code}\n{glyphs[code]}ENDCHAR" for code in sorted(glyphs)),
            "ENDFONT\n",
        ]
        return "\n".join(lines).encode()


def glyph_lines(advance: int, bbx: tuple[int, int, int, int], rows: list[str]) -> str:
    """A glyph as BDF, from its BBX (width, height, left and bottom) and its rows in hexadecimal."""
    width, height, left, bottom = bbx
    return "\n".join([f"DWIDTH {advance} 0\nBBX {width} {height} {left} {bottom}\nBITMAP", *rows, ""])


def map_to_unicode(glyphs: Mapping[int, str], properties: Mapping[str, str], name: str) -> dict[int, str]:
    """Re-key glyphs from the file's own character codes to code points."""
    charset = _charset(properties)
    found = by_unicode({code: glyph for code, glyph in glyphs.items() if 0 <= code < _MISSING}, charset)
    if not found:
        raise FontError(f"{name} has no glyph with a character code; choose another font")
    return found


def _charset(properties: Mapping[str, str]) -> str:
    if "CHARSET_REGISTRY" not in properties:  # an X11 font's full name ends in it too
        return "-".join(properties.get("FONT", "").split("-")[-2:])
    return f"{properties['CHARSET_REGISTRY']}-{properties.get('CHARSET_ENCODING')}"


def is_bdf(data: bytes) -> bool:
    return re.match(r"(COMMENT.*\n\s*)*STARTFONT", _ascii(data[:8192])) is not None


def read(data: bytes, name: str) -> BitmapFont:
    text = _ascii(data)
    if "\t" in text or "\n " in text:
        text = re.sub(r"\n +", "\n", text.replace("\t", " "))
    head = text.partition("\nSTARTCHAR")[0]
    properties = dict(re.findall(r'^(\w+) +"?(.*?)"? *$', head, re.MULTILINE))
    glyphs = _GLYPH.findall(text)
    warnings = []
    if "\nENDFONT" not in text:
        if not glyphs or "\nS" in text.rpartition("\nENDCHAR")[2]:
            raise FontError(f"{name} is cut off; fetch it again")
        if (stated := properties.get("CHARS", "")).isdigit() and int(stated[:9]) > len(glyphs):
            warnings.append(f"{name} ends after {len(glyphs)} of its {stated} glyphs")
    by_code = map_to_unicode({int(code): _repair(body, name) for code, body in glyphs}, properties, name)
    ascent, descent = _ascent_and_descent(properties, text)
    names = {int(code): own.strip() for own, code in _NAME.findall(text)}
    names = by_unicode(names, _charset(properties))
    return BitmapFont(properties, ascent + descent, ascent, descent, by_code, warnings, names)


def built_in() -> BitmapFont:
    """The firmware's font."""
    width, height, ascent = BUILT_IN_FONT.WIDTH, BUILT_IN_FONT.HEIGHT, BUILT_IN_FONT.BASELINE
    codes = [*range(0x20, 0x7F), *range(0xA0, 0x100), *map(ord, BUILT_IN_FONT.EXTRAS[:-1]), _MISSING]
    rows = [f"{row:02x}" for row in BUILT_IN_FONT.GLYPHS]
    glyphs = {
        code: glyph_lines(width, (width, height, 0, ascent - height), rows[start : start + height])
        for code, start in zip(codes, range(0, len(rows), height), strict=True)
    }
    return BitmapFont({"FAMILY_NAME": "built-in"}, height, ascent, height - ascent, glyphs)


def _ascii(data: bytes) -> str:
    """The ASCII in a file of any encoding, which is all that matters in a BDF."""
    return (
        data.replace(b"\0", b"").decode("ascii", "ignore").replace("\r\n", "\n").replace("\r", "\n").lstrip()
    )


def _repair(body: str, name: str) -> str:
    """A glyph without surplus rows, or rows of no width. FreeType refuses a whole font for either."""
    head, _, rest = body.partition("BITMAP")
    if not (bbx := _BBX.search(head)):
        raise FontError(f"{name} has a glyph with no BBX line, and so no size; fetch it again")
    width, height, left, bottom = map(int, bbx.groups())
    advance = int(stated[1]) if (stated := _ADVANCE.search(head)) else max(0, left + width)
    rows = rest.split()[: height if width else 0]
    return glyph_lines(advance, (width, len(rows), left, bottom + height - len(rows)), rows)


def _ascent_and_descent(properties: Mapping[str, str], text: str) -> tuple[int, int]:
    """The ascent and descent. Where the file has none, or has left them at 0, its glyphs tell."""
    try:
        _, height, _, bottom = map(int, properties.get("FONTBOUNDINGBOX", "0 0 0 0").split())
        ascent = int(properties.get("FONT_ASCENT", height + bottom))
        descent = int(properties.get("FONT_DESCENT", -bottom))
    except ValueError:
        ascent = descent = 0
    if min(ascent, ascent + descent) > 0:
        return ascent, descent
    extents = [(int(height) + int(bottom), -int(bottom)) for _, height, _, bottom in _BBX.findall(text)]
    ascent, descent = map(max, zip((0, max(0, descent)), *extents, strict=True))
    return ascent, descent
