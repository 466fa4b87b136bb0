"""The manual's commands and examples run, and its links lead somewhere.

A block with `<!-- not run: reason -->` on the line above it is left out. One with
`<!-- file: NAME -->` is saved under that name for the others.
"""

import re
import runpy
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest
from PIL import Image

import inkdot_host
from inkdot_host.cli import COMMANDS
from inkdot_host.errors import BoardError
from tests.support.command import host
from tests.support.paths import FIRMWARE, PHOTOS, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^(<!-- (?:not run|file): [^\n]+ -->\n)?```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def examples(page):
    found = BLOCK.findall(page.read_text(encoding="utf-8"))
    return [(kind, code.replace("/dev/ttyACM0", "sim")) for skip, kind, code in found if not skip and kind]


@pytest.fixture
def desk(tmp_path, monkeypatch):
    """A folder with the files that the manual supposes its reader to have."""
    monkeypatch.chdir(tmp_path)
    shutil.copy(PHOTOS / "astronaut.jpg", "photo.jpg")
    frames = [Image.open("photo.jpg").resize((64, 64)).rotate(angle) for angle in (0, 30)]
    frames[0].save("animation.gif", save_all=True, append_images=frames[1:], duration=20)
    (tmp_path / "slides").mkdir()
    frames[0].save("slides/1.png")
    (tmp_path / "ssd1306.py").touch()
    for name in ("clock.py", "menu.py"):
        shutil.copy(FIRMWARE / "examples" / name, name)
    return tmp_path


def load_toml(code):
    """Have the product read an example: as a board file, a printer file, or a fragment on a base."""
    keys, path = tomllib.loads(code).keys(), Path("mine.toml")
    whole = keys & {"base", "mcu"}
    path.write_text(code if whole or "printer" in keys else f'base = "pico-ssd1306"\n{code}')
    if "printer" in keys and not whole:
        with inkdot_host.open_printer("sim", printer=path) as printer:
            printer.send(Image.new("1", (8, 8)))
    else:
        assert inkdot_host.load_board(path).target


@pytest.mark.parametrize(
    "code", ['base = "pico-ssd1306"\ndisplay.rotat = 90', "display.rotat = 90", "printer.feeed = 3"]
)
def test_a_wrong_toml_example_of_any_kind_is_noticed(code, desk):
    with pytest.raises(BoardError, match=r"rotat|feeed"):
        load_toml(code)


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=lambda page: page.name)
def test_examples_run(page, desk):
    names = {}
    for remark, _, content in BLOCK.findall(page.read_text(encoding="utf-8")):
        if remark.startswith("<!-- file:"):
            Path(remark.split()[2]).write_text(content, encoding="utf-8")
    for kind, code in examples(page):
        assert kind in ("sh", "python", "toml", "text"), kind
        if kind == "python":
            with inkdot_host.SimulatedBoard() if "board" not in names else names["board"] as board:
                names["board"] = board
                exec(compile(code, page.name, "exec"), names)
        elif kind == "toml":
            load_toml(code)
        elif kind == "sh":
            for line in code.replace("\\\n", " ").splitlines():
                command, *arguments = shlex.split(line, comments=True)
                outcome = host(*arguments)
                assert (command, outcome.code) == ("host", 0), f"{line}\n{outcome.err}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", BLOCK.sub("", page.read_text(encoding="utf-8"))):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", words.lower()).replace(" ", "-") for words in headings
            ], link


def test_every_command_and_page_is_in_the_manual():
    commands = (ROOT / "docs/commands.md").read_text(encoding="utf-8")
    assert [name for name in COMMANDS if not re.search(rf"`{name}\b", commands)] == []
    indexes = (ROOT / "README.md").read_text(encoding="utf-8") + (ROOT / "docs/firmware.md").read_text(
        encoding="utf-8"
    )
    assert [page.name for page in PAGES[1:] if f"{page.name})" not in indexes] == []


def test_the_recipes_quote_the_examples_as_they_are():
    generator = runpy.run_path(str(ROOT / "docs/generate/recipes.py"))
    text = (ROOT / "docs/recipes.md").read_text(encoding="utf-8")
    assert len(generator["QUOTE"].findall(text)) == 5
    assert generator["page"]() == text, "run `make docs`"
