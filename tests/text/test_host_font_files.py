"""Fonts for other libraries."""

import shutil
import subprocess

import pytest

from inkdot_host import convert_font
from inkdot_host.errors import FontError
from tests.support.command import host

# Adafruit GFX's two structures, and a program that prints each glyph as that library reads it.
GFXFONT = """
#include <stdint.h>
typedef struct { uint16_t start; uint8_t width, height, advance; int8_t left, top; } GFXglyph;
typedef struct { uint8_t *bits; GFXglyph *glyphs; uint16_t first, last; uint8_t height; } GFXfont;
"""
PROGRAM = r"""
#include <stdio.h>
#include "tiny.h"
int main(void) {
    for (const char *c = "j" tiny_font_GAMMA; *c; c++) {
        GFXglyph g = tiny_font.glyphs[(uint8_t)*c - tiny_font.first];
        printf("%d %d %d %d", tiny_font.height, g.advance, g.left, g.top);
        for (int n = 0; n < g.width * g.height; n++)
            printf("%s%c", n % g.width ? "" : " ", ".#"[tiny_font.bits[g.start + n / 8] >> (7 - n % 8) & 1]);
        puts("");
    }
}
"""


@pytest.mark.parametrize("language", ["c", "c++"])
def test_an_adafruit_gfx_font_compiles_and_has_the_glyphs(bdf, tmp_path, language):
    if not (compiler := shutil.which("gcc" if language == "c" else "g++")):
        pytest.skip("there is no compiler")
    flags = "--characters", "jΓ", "--names", "--credit", "a\\\nb??/\n*/"
    assert host("font", bdf, *flags, "-o", tmp_path / "tiny.h") == (0, "", "")
    (tmp_path / "gfxfont.h").write_text(GFXFONT)
    (tmp_path / "main.c").write_text(PROGRAM)
    strict = "-Wall", "-Wextra", "-pedantic", "-Werror"
    subprocess.run(
        [compiler, "-x", language, *strict, "-I.", "main.c", "-o", "main"], cwd=tmp_path, check=True
    )
    assert subprocess.check_output([tmp_path / "main"], text=True).splitlines() == [
        "5 2 -1 -3 .# .# .# #.",
        "5 4 0 -4 ### #.. #.. #..",
    ]


def test_what_adafruit_gfx_cannot_hold_is_refused(outline_font):
    with pytest.raises(FontError, match="128 dots"):
        convert_font(outline_font, size=300, characters="A", format="h")


def test_a_bdf_reads_back_as_the_same_font(outline_font, tmp_path):
    options = {"characters": "U+20-7E", "credit": ""}
    assert host("font", outline_font, "--size", 20, "-o", tmp_path / "out.bdf") == (0, "", "")
    again, first = (
        convert_font(tmp_path / "out.bdf", **options),
        convert_font(outline_font, size=20, **options),
    )
    assert again.partition("\n")[2] == first.partition("\n")[2]
