import runpy

from tests.support.paths import ROOT


def test_the_table_of_boards_is_current():
    generator = runpy.run_path(ROOT / "docs" / "generate" / "boards.py")
    assert generator["table"]() in generator["PAGE"].read_text(encoding="utf-8"), "run `make docs`"
