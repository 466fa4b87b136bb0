"""Write the modules of `inkdot.fonts`: `make fonts` runs this.

Each font is gathered into a BDF file, which `host font` converts.
"""

import os
import tempfile
from dataclasses import dataclass
from pathlib import Path

from fonts.glyphs import Glyph, as_bdf, read_pcf, read_sheet, read_svg
from inkdot.text import BUILT_IN_FONT
from inkdot_host import convert_font

SOURCES = Path(__file__).parent
MODULES = SOURCES.parent / "firmware" / "inkdot" / "fonts"
X11_FONTS = Path(os.environ.get("X11_FONTS", "/usr/share/fonts/X11/75dpi"))

_CHARACTERS = "".join(map(chr, [*range(0x20, 0x7F), *range(0xA0, 0x100)])) + BUILT_IN_FONT.EXTRAS
_FIRST_ICON = 0xE000
_JOINING = "_—"  # a row of these is an unbroken line
_OWN_CREDIT = "Drawn for inkdot, and under its licence."
_X11_CREDIT = """\
Adapted from X11's {pcf}. Its permission notice is the file NOTICE, beside this module's source.
Copyright 1984-1989, 1994 Adobe Systems Incorporated.
Copyright 1988, 1994 Digital Equipment Corporation."""


@dataclass(frozen=True)
class Font:
    height: int
    baseline: int
    pcf: str | None = None  # the X11 font that gives what the font's sheet does not
    pcf_size: int = 0

    @property
    def pcf_path(self) -> Path:
        return X11_FONTS / f"{self.pcf}.pcf.gz"


FONTS = {
    "tiny": Font(8, 7),
    "sans12": Font(12, 10, "helvR10", 10),
    "sans16": Font(16, 13, "helvR14", 14),
    "bold16": Font(16, 13, "helvB14", 14),
    "bold24": Font(24, 19, "helvB18", 18),
    "digits48": Font(48, 44),
    "icons16": Font(16, 13),
    "icons32": Font(32, 26),
}


def _spaced(glyph: Glyph) -> Glyph:
    """The glyph inside its advance, with a clear column after it, so that no two letters touch."""
    shift = -min([0, *(x for x, _ in glyph.dots)])
    dots = frozenset((x + shift, y) for x, y in glyph.dots)
    return Glyph(max([glyph.advance + shift, *(x + 2 for x, _ in dots)]), dots)


def _shortened(glyph: Glyph, baseline: int) -> Glyph:
    """The glyph with its accent inside the line. If need be, the letter loses a row that it repeats."""
    rows = {y: {x for x, row in glyph.dots if row == y} for y in range(-1, baseline)}
    lost = next((y for y in range(baseline) if rows[y] == rows[y - 1]), None)
    if not rows[-1] or lost is None:
        return glyph
    return Glyph(glyph.advance, frozenset((x, y + (y < lost)) for x, y in glyph.dots if y != lost))


def _letters(name: str, font: Font) -> dict[str, Glyph]:
    glyphs = read_sheet(SOURCES / f"{name}.txt", font.height)
    if font.pcf:
        rest = "".join(character for character in _CHARACTERS if character not in glyphs)
        found = read_pcf(font.pcf_path, font.pcf_size, font.baseline, rest)
        for character, glyph in found.items():
            glyphs[character] = _shortened(glyph if character in _JOINING else _spaced(glyph), font.baseline)
    figure_space = Glyph(glyphs["0"].advance, frozenset())
    return glyphs | {"\xa0": glyphs[" "], "\xad": glyphs["-"], "\u2007": figure_space}


def _glyphs(name: str, font: Font) -> dict[str, Glyph]:
    """The font's glyphs, each under its character or its icon's name."""
    match name:
        case "digits48":
            return read_svg(SOURCES / "digits48.svg", 48)
        case "icons16":
            return read_svg(SOURCES / "icons.svg", 16) | read_sheet(SOURCES / "icons16.txt", 16)
        case "icons32":  # they are 30 dots wide, and so can be centred
            return read_svg(SOURCES / "icons.svg", 32, shift=1)
    return _letters(name, font)


def module_source(name: str) -> str:
    font = FONTS[name]
    labelled = _glyphs(name, font)
    names = [label for label in labelled if len(label) > 1]
    icons = {label: chr(code) for code, label in enumerate(names, _FIRST_ICON)}
    glyphs = {icons.get(label, label): glyph for label, glyph in labelled.items()}
    glyphs.setdefault(" ", Glyph(font.height // 4, frozenset()))
    credit = _X11_CREDIT.format(pcf=font.pcf) if font.pcf else _OWN_CREDIT
    with tempfile.TemporaryDirectory() as folder:
        bdf = Path(folder, f"{name}.bdf")
        bdf.write_text(as_bdf(name, glyphs, font.height, font.baseline), "ascii")
        return convert_font(
            bdf, characters="".join(glyphs), names=icons, credit=f"{credit}\n`make fonts` writes this file."
        )


def main() -> None:
    for font in FONTS.values():
        if font.pcf and not font.pcf_path.exists():
            raise SystemExit(
                f"{font.pcf_path} is missing; install xfonts-75dpi, or set X11_FONTS to its folder"
            )
    for name in FONTS:
        (MODULES / f"{name}.py").write_text(module_source(name), "utf-8", newline="\n")


if __name__ == "__main__":
    main()
