"""Writing a font as a C header for Adafruit GFX's `setFont`."""

from collections.abc import Mapping, Sequence

import numpy as np

from inkdot_host.errors import FontError
from inkdot_host.text._glyphs import RasterFont

# The library reads text a byte at a time, so what lies beyond Latin-1 takes these codes, where they are free.
_SPARE_CODES = (*range(0x80, 0x100), *range(0x21, 0x80))
_MAX_BYTES = 0xFFFF

_HEADER = """\
{comment}//
// Include this after Adafruit_GFX.h, and call display.setFont(&{name}). The cursor's y is the baseline.
// Text has a byte for each character, as listed beside the glyphs, and is not UTF-8.

#ifndef {name}_h
#define {name}_h

#include <stdint.h>
#ifdef __has_include
#if __has_include(<gfxfont.h>)
#include <gfxfont.h>
#endif
#endif

#ifdef PROGMEM
#define {name}_storage PROGMEM
#else
#define {name}_storage
#endif
{constants}
const uint8_t {name}_bitmaps[] {name}_storage = {{
{bitmaps}}};

// Where its bits start, its width, height and advance, and its left and top.
const GFXglyph {name}_glyphs[] {name}_storage = {{
{glyphs}}};

const GFXfont {name} {name}_storage = {{
    (uint8_t *){name}_bitmaps, (GFXglyph *){name}_glyphs, 0x{first:02X}, 0x{last:02X}, {height}}};

#endif
"""


def gfx_source(font: RasterFont, notice: Sequence[str], constants: Mapping[str, str], name: str) -> str:
    """The header, which defines the `GFXfont` called `name`."""
    codes = _byte_codes("".join(font.glyphs))
    characters = {code: character for character, code in codes.items()}
    first, last = min(characters), max(characters)
    bits, records = b"", []
    for code in range(first, last + 1):
        if code not in characters:
            records.append("    {0, 0, 0, 0, 0, 0},\n")
            continue
        glyph = font.glyphs[character := characters[code]]
        sizes, offsets = (*glyph.dots.size, glyph.advance), (glyph.left, glyph.top)
        if max(*sizes, font.height) > 255 or not all(-128 <= offset < 128 for offset in offsets):
            raise FontError(
                "an Adafruit GFX font reaches at most 128 dots above its baseline; make it smaller"
            )
        if len(bits) > _MAX_BYTES:
            raise FontError("an Adafruit GFX font holds 64 kB; make it smaller, or name fewer characters")
        fields = ", ".join(map(str, (len(bits), *sizes, *offsets)))
        shown = f" '{character}'" if character.isprintable() else ""
        records.append(f"    {{{fields}}}, // \\x{code:02X} is U+{ord(character):04X}{shown}\n")
        if glyph.dots.width:
            bits += np.packbits(np.asarray(glyph.dots)).tobytes()  # rows are not padded
    lines = (bits[at : at + 16] or b"\0" for at in range(0, len(bits) or 1, 16))
    return _HEADER.format(
        # A line that ends in a backslash, or its trigraph, would swallow the next.
        comment="".join(
            f"// {line}".rstrip("\\? /") + "\n" if line.strip("\\? /") else "//\n" for line in notice
        ),
        name=name,
        constants="".join(f'#define {name}_{key} "\\x{codes[c]:02X}"\n' for key, c in constants.items()),
        bitmaps="".join(f"    {' '.join(f'0x{byte:02X},' for byte in line)}\n" for line in lines),
        glyphs="".join(records),
        first=first,
        last=last,
        height=font.height,
    )


def _byte_codes(characters: str) -> dict[str, int]:
    codes = {character: ord(character) for character in characters if ord(character) <= 0xFF}
    spare = [code for code in _SPARE_CODES if chr(code) not in codes]
    others = [character for character in characters if character not in codes]
    if len(others) > len(spare):
        most = len(codes) + len(spare)
        raise FontError(f"an Adafruit GFX font holds {most} characters, not {len(characters)}; name fewer")
    return codes | dict(zip(others, spare, strict=False))
