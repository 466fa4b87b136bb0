"""Small fonts of every kind, built for the tests."""

import io
import struct

import numpy as np
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import newTable
from fontTools.ttLib.tables.sbixGlyph import Glyph
from fontTools.ttLib.tables.sbixStrike import Strike
from PIL import features

SIZE = 32  # at which a unit of these fonts is a dot
UNIT = 32

needs_raqm = pytest.mark.skipif(not features.check("raqm"), reason="Pillow has no Raqm here")


def _builder(path, shapes, codes, advance):
    builder = FontBuilder(SIZE * UNIT)
    builder.setupGlyphOrder(list(shapes))
    builder.setupCharacterMap(codes)
    glyphs = {}
    for name, height in shapes.items():
        pen = TTGlyphPen(None)
        if height:
            pen.moveTo((0, 0))
            for x, y in (0, height), (advance - 2, height), (advance - 2, 0):
                pen.lineTo((x * UNIT, y * UNIT))
            pen.closePath()
        glyphs[name] = pen.glyph()
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics(dict.fromkeys(shapes, (advance * UNIT, 0)))
    builder.setupHorizontalHeader(ascent=32 * UNIT, descent=-4 * UNIT)
    builder.setupNameTable({"familyName": path.stem, "styleName": "Regular"})
    builder.setupOS2()
    builder.setupPost()
    return builder


def bar_font(path, heights, advance=8):
    """Each character is a bar of the height given, by which `bars` tells it. A missing one is 1 high."""
    shapes = {".notdef": 1, "space": 0} | {f"u{ord(c):X}": height for c, height in heights.items()}
    _builder(path, shapes, {32: "space"} | {ord(c): f"u{ord(c):X}" for c in heights}, advance).save(path)
    return path


def pixel_font(path, rows, unit, em, *, symbol=False):
    """The digit 8, from rows of art, as squares of `unit`. A `symbol` font has it only in that encoding."""
    builder = FontBuilder(em)
    builder.setupGlyphOrder([".notdef", "space", "eight"])
    builder.setupCharacterMap({32: "space", ord("8"): "eight"})
    pen = TTGlyphPen(None)
    for y, x in np.argwhere([[dot == "#" for dot in row] for row in rows[::-1]]):
        pen.moveTo((round(x * unit), round(y * unit)))
        for corner in (x, y + 1), (x + 1, y + 1), (x + 1, y):
            pen.lineTo(tuple(round(at * unit) for at in corner))
        pen.closePath()
    blank = TTGlyphPen(None).glyph()
    builder.setupGlyf({".notdef": blank, "space": blank, "eight": pen.glyph()})
    advance = round((len(rows[0]) + 1) * unit)
    builder.setupHorizontalMetrics(dict.fromkeys([".notdef", "space", "eight"], (advance, 0)))
    builder.setupHorizontalHeader(ascent=round(len(rows) * unit), descent=-round(unit))
    builder.setupNameTable({"familyName": path.stem, "styleName": "Regular", "copyright": "By nobody"})
    builder.setupOS2()
    builder.setupPost()
    if symbol:
        table = builder.font["cmap"].getcmap(3, 1)
        table.platEncID, table.cmap = 0, {0xF000 + code: name for code, name in table.cmap.items()}
        builder.font["cmap"].tables = [table]
    builder.save(path)
    return path


def colour_font(path, pictures):
    """Bitmaps for single characters, and for sequences as ligatures."""
    names = {c: f"u{ord(c):X}" for sequence in pictures for c in sequence}
    joined = {sequence: f"joined{n}" for n, sequence in enumerate(pictures) if len(sequence) > 1}
    shapes = dict.fromkeys([".notdef", *names.values(), *joined.values()], 0)
    builder = _builder(path, shapes, {ord(c): name for c, name in names.items()}, SIZE)
    if rules := [f"sub {' '.join(map(names.get, s))} by {name};" for s, name in joined.items()]:
        builder.addOpenTypeFeatures(f"feature ccmp {{ {' '.join(rules)} }} ccmp;")
    strike = Strike(ppem=64)
    for sequence, picture in pictures.items():
        picture.save(png := io.BytesIO(), "PNG")
        name = (names | joined)[sequence]
        strike.glyphs[name] = Glyph(name, graphicType="png ", imageData=png.getvalue())
    builder.font["sbix"] = newTable("sbix")
    builder.font["sbix"].strikes = {64: strike}
    del builder.font["glyf"], builder.font["loca"]
    builder.save(path)
    return path


def stretches(flags):
    edges = np.flatnonzero(np.diff(flags * 1, prepend=0, append=0))
    return list(zip(edges[::2], edges[1::2], strict=True))


def bars(image):
    """For each line of black bars, their heights from left to right."""
    ink = ~np.asarray(image)
    lines = (ink[top:bottom] for top, bottom in stretches(ink.any(axis=1)))
    return [[int(line[:, (a + b) // 2].sum()) for a, b in stretches(line.any(axis=0))] for line in lines]


def bdf_text(glyphs, *, charset="ISO10646-1", ascent=8, descent=0, end="ENDFONT\n"):
    """`glyphs` maps each code to its rows, which are 8 dots wide."""
    registry, _, encoding = charset.rpartition("-")
    head = (
        f"STARTFONT 2.1\nFONT f\nSIZE 8 75 75\nFONTBOUNDINGBOX 8 8 0 0\nSTARTPROPERTIES 4\n"
        f"FONT_ASCENT {ascent}\nFONT_DESCENT {descent}\n"
        f'CHARSET_REGISTRY "{registry}"\nCHARSET_ENCODING "{encoding}"\nENDPROPERTIES\n'
    )
    bodies = (
        f"STARTCHAR c\nENCODING {code}\nDWIDTH 9 0\nBBX 8 {len(rows)} 0 0\n"
        f"BITMAP\n{rows.hex(chr(10))}\nENDCHAR\n"
        for code, rows in glyphs.items()
    )
    return head + "".join(bodies) + end


def pcf_bytes(
    code, rows, charset, *, big_endian=True, left_bit_high=True, padding=4, unit=1, compressed=False
):
    """One glyph, as `bdf_text` has it."""
    order = ">" if big_endian else "<"
    form = big_endian * 4 + left_bit_high * 8 + padding.bit_length() - 1 + (unit.bit_length() - 1) * 16
    registry, _, encoding = charset.rpartition("-")
    words = ["CHARSET_REGISTRY", registry, "CHARSET_ENCODING", encoding]
    strings = "".join(word + "\0" for word in words).encode()
    at = [sum(len(word) + 1 for word in words[:n]) for n in range(4)]
    bits = b""
    for row in rows:
        stored = bytes([row if left_bit_high else int(f"{row:08b}"[::-1], 2)]).ljust(unit, b"\0")
        bits += stored[:: 1 if big_endian == left_bit_high else -1].ljust(padding, b"\0")
    metrics = 0, 8, 9, len(rows), 0
    tables = [
        (
            1,
            form,
            struct.pack(order + "IIBiIBi2xI", 2, at[0], 1, at[1], at[2], 1, at[3], len(strings)) + strings,
        ),
        (2, form, struct.pack(order + "8x3i24x", 8, 0, 0)),
        (4, form | 256, struct.pack(order + "H5B", 1, *(128 + m for m in metrics)))
        if compressed
        else (4, form, struct.pack(order + "I5h2x", 1, *metrics)),
        (8, form, struct.pack(order + "6I", 1, 0, *[len(bits)] * 4) + bits),
        (32, form, struct.pack(order + "6H", code & 255, code & 255, code >> 8, code >> 8, 0, 0)),
    ]
    head, body = b"\1fcp" + struct.pack("<I", len(tables)), b""
    for kind, form, data in tables:
        head += struct.pack("<4I", kind, form, 4 + len(data), 8 + 16 * len(tables) + len(body))
        body += struct.pack("<I", form) + data
    return head + body
