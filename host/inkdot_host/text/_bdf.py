"""Bitmap fonts in the one form of BDF that FreeType is sure to map by Unicode.

Files in use have other character sets or none, leave out properties, and let any glyph stand for the
missing ones.
"""

import codecs
import re
from collections.abc import Mapping

from inkdot.text import _font as board_font
from inkdot_host.errors import FontError

_MISSING = 0x10FFFE
_GLYPH = re.compile(r"^ENCODING[ \t]+(-?\d{1,9})[^\n]*\n(.*?)^ENDCHAR", re.MULTILINE | re.DOTALL)


def is_bdf(data: bytes) -> bool:
    return _ascii(data[:64]).startswith("STARTFONT")


def rewrite(data: bytes, name: str) -> tuple[bytes, int]:
    """A user's file in that form, and its height."""
    text = _ascii(data)
    head = text.partition("\nSTARTCHAR")[0]
    values = dict(re.findall(r'^(\w+)[ \t]+"?(.*?)"?[ \t]*$', head, re.MULTILINE))
    if "\nENDFONT" not in text:
        raise FontError(f"{name} is cut off; fetch it again")
    try:
        _, height, _, bottom = map(int, values["FONTBOUNDINGBOX"].split())
        ascent, descent = (
            int(values.get("FONT_ASCENT", height + bottom)),
            int(values.get("FONT_DESCENT", -bottom)),
        )
    except (KeyError, ValueError):
        raise FontError(f"{name} does not state its height; mend its FONTBOUNDINGBOX") from None

    charset = f"{values.get('CHARSET_REGISTRY')}-{values.get('CHARSET_ENCODING')}"
    glyphs = {_code_point(int(code), charset): body for code, body in _GLYPH.findall(text)}
    glyphs.pop(-1, None)
    return _write(values.get("FAMILY_NAME", "font"), ascent, descent, glyphs), ascent + descent


def built_in() -> tuple[bytes, int]:
    """The firmware's font in that form, and its height."""
    width, height, ascent = board_font.WIDTH, board_font.HEIGHT, board_font.BASELINE
    codes = [*range(0x20, 0x7F), *range(0xA0, 0x100), *map(ord, board_font.EXTRAS[:-1]), _MISSING]
    metrics = f"DWIDTH {width} 0\nBBX {width} {height} 0 {ascent - height}\nBITMAP\n"
    rows = (board_font.GLYPHS[start : start + height] for start in range(0, len(board_font.GLYPHS), height))
    glyphs = {code: metrics + glyph.hex("\n") + "\n" for code, glyph in zip(codes, rows, strict=True)}
    return _write("built-in", ascent, height - ascent, glyphs), height


def _ascii(data: bytes) -> str:
    """All that matters in a BDF is ASCII, so this reads any encoding that an editor may have chosen."""
    return (
        data.replace(b"\0", b"").decode("ascii", "ignore").replace("\r\n", "\n").replace("\r", "\n").lstrip()
    )


def _code_point(code: int, charset: str) -> int:
    try:
        return ord(codecs.decode(bytes([code]), charset.lower().removeprefix("microsoft-")))
    except (LookupError, ValueError, TypeError):
        return code if 0 <= code < _MISSING else -1


def _write(family: str, ascent: int, descent: int, glyphs: Mapping[int, str]) -> bytes:
    height = ascent + descent
    blank = f"DWIDTH {max(1, height // 2)} 0\nBBX 0 0 0 0\nBITMAP\n"
    glyphs = {0x20: blank, _MISSING: blank, **glyphs}
    lines = [
        f"STARTFONT 2.1\nFONT font\nSIZE {height} 72 72\nFONTBOUNDINGBOX {height} {height} 0 {-descent}",
        f'STARTPROPERTIES 7\nFAMILY_NAME "{family}"\nPIXEL_SIZE {height}',
        f"FONT_ASCENT {ascent}\nFONT_DESCENT {descent}\nDEFAULT_CHAR {_MISSING}",
        f'CHARSET_REGISTRY "ISO10646"\nCHARSET_ENCODING "1"\nENDPROPERTIES\nCHARS {len(glyphs)}',
        *(f"STARTCHAR {code}\nENCODING {code}\n{glyphs[code]}ENDCHAR" for code in sorted(glyphs)),
        "ENDFONT\n",
    ]
    return "\n".join(lines).encode()
