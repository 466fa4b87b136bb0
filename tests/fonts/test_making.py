"""The committed font modules are what `make fonts` makes."""

import pytest

from fonts import make
from fonts.glyphs import Glyph, as_bdf, read_sheet


@pytest.mark.parametrize("name", make.FONTS)
def test_the_module_is_up_to_date(name):
    if make.FONTS[name].pcf and not make.FONTS[name].pcf_path.exists():
        pytest.skip("needs Debian's xfonts-75dpi, or X11_FONTS naming a folder of its fonts")
    committed = (make.MODULES / f"{name}.py").read_text(encoding="utf-8")
    assert committed.splitlines() == make.module_source(name).splitlines(), "run `make fonts`"


def test_a_sheet_gives_its_glyphs_by_label(tmp_path):
    sheet = tmp_path / "sheet.txt"
    sheet.write_text("A comment\n\n#  U+0020\n#.  ...\n.#  ...\n", encoding="utf-8")
    assert read_sheet(sheet, 2) == {"#": Glyph(2, {(0, 0), (1, 1)}), " ": Glyph(3, set())}
    with pytest.raises(ValueError, match="has 2 rows; give it 3"):
        read_sheet(sheet, 3)


@pytest.mark.parametrize("row", [-1, 8])
def test_a_glyph_that_would_be_cut_is_refused(row):
    with pytest.raises(ValueError, match="É does not fit the 8 rows"):
        as_bdf("tiny", {"É": Glyph(4, frozenset({(0, row)}))}, 8, 7)
