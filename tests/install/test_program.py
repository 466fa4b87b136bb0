"""`host flash --program`."""

import json
import re
from pathlib import Path

import pytest

import inkdot_host
from inkdot_host.install._choices import CHOICES
from inkdot_host.install._contents import firmware_sources
from inkdot_host.install._program import compile_program, read_program
from inkdot_host.install._stores import Folder, digest
from inkdot_host.install._sync import RECORD
from tests.install.boards import pretend_board, tree
from tests.install.test_selection import on_micropython
from tests.support.command import host
from tests.support.crosscompile import PICO_MPY

PROJECT = {
    "clock.py": b"\xef\xbb\xbfimport time, face\nfrom parts import hands\nprint(face.NAME, hands.show())\n",
    "face.py": b"from fonts.big import NAME\nfrom inkdot.drivers import printer\n",
    "fonts/big.py": b"NAME = 'big'\n",
    "parts/__init__.py": b"",
    "parts/hands.py": b"from . import pin\ndef show():\n    import late\n    return pin.N + late.N\n",
    "parts/pin.py": b"N = 1\n",
    "parts/unused.py": b"",
    "lib/late.py": b"N = 2\nTYPE_CHECKING_N = 0\nif TYPE_CHECKING_N: pass\n",
    "secrets.py": b"KEY = 'not imported'\n",
}
MODULES = {"face", "fonts/big", "parts/__init__", "parts/hands", "parts/pin", "lib/late"}
PRINTER = "lib/inkdot/drivers/printer.py"


@pytest.fixture
def board(tmp_path, monkeypatch):
    for path, data in PROJECT.items():
        Folder(tmp_path / "project").write(path, data)
    monkeypatch.chdir(tmp_path / "project")
    (tmp_path / "board").mkdir()
    return tmp_path / "board"


def flash(board, *flags):
    outcome = host("flash", "--to", board, *flags)
    assert outcome.code == 0, outcome.err
    return outcome.err


def own_files(board):
    return {path for path in tree(board) if "inkdot" not in path}


def run(board):
    return on_micropython(f"import sys; sys.path[:0] = ['{board}', '{board}/lib']; import main")


def has_printer(board):
    return (board / PRINTER).read_bytes() == firmware_sources()[PRINTER]


@pytest.mark.usefixtures("cached_compiler")
def test_a_board_gets_it_compiled_with_what_it_imports_and_no_source_hides_that(board):
    (board / "face.py").write_text("NAME = 'older'")
    with pretend_board(board) as port:
        outcome = host("flash", "--board", "pico-ssd1306", "--port", port, "--program", "clock.py")
    assert "restarted with your main.py" in outcome.out and "kept your face.py as face.py.bak" in outcome.err
    assert own_files(board) == {"main.py", "face.py.bak", *(f"{name}.mpy" for name in MODULES)}
    assert run(board) == "big 3\n"


def test_it_stays_until_another_takes_its_place(board):
    flash(board, "--board", "pico-ssd1306", "--program", "clock.py")
    before = tree(board)
    assert "your main.py" in flash(board) and "your main.py" in flash(board, "--board", "pico-ssd1306")
    assert tree(board) == before and run(board) == "big 3\n"
    flash(board, "--program", "secrets.py")
    assert own_files(board) == {"main.py"} and not has_printer(board)


def test_forgetting_it_loses_none_of_it(board):
    flash(board, "--board", "pico-ssd1306", "--program", "clock.py")
    assert "kept your main.py as main.py.bak" in flash(board, "--board", "pico-ssd1306", "--forget")
    assert own_files(board) == {"main.py", "main.py.bak", *(f"{name}.py" for name in MODULES)}
    assert b"Receiver" in (board / "main.py").read_bytes()


def test_what_was_edited_on_the_board_is_kept(board):
    flash(board, "--board", "pico-ssd1306", "--program", "clock.py")
    (board / "face.py").write_text("edited")
    assert inkdot_host.flash(to=board, program="clock.py").kept == {"face.py": "face.py.bak"}


def test_a_main_py_that_was_copied_by_hand_gets_its_drivers_too(board):
    flash(board, "--board", "pico-ssd1306")
    assert not has_printer(board)
    (board / "main.py").write_text("import face")
    (board / "face.py").write_bytes(PROJECT["face.py"])
    flash(board)
    assert has_printer(board)


@pytest.mark.parametrize(
    ("path", "data", "words"),
    [
        ("clock.py", b"\nprint(", "clock.py, line 2: '(' was never closed"),
        ("face.py", b"def f(:", "face.py, line 1"),
        ("face.py", b"# \xe9\n", "face.py: line 1 is not UTF-8"),
    ],
)
def test_a_broken_program_changes_nothing(board, path, data, words):
    (board.parent / "project" / path).write_bytes(data)
    outcome = host("flash", "--board", "pico-ssd1306", "--to", board, "--program", "clock.py")
    assert (outcome.code, outcome.err.count("\n"), tree(board)) == (1, 1, {}) and words in outcome.err


def test_what_micropython_cannot_compile_is_refused_or_left_as_source(board, quickly):
    (board.parent / "project/face.py").write_text("match 1:\n    case 1: pass\n")
    (board.parent / "project/guarded.py").write_text("try: import face\nexcept SyntaxError: pass\n")
    with pretend_board(board) as port:
        (board / "main.py").touch()
        flags = "flash", "--board", "pico-ssd1306", "--port", port, "--program"
        assert "cannot compile main.py" in host(*flags, "face.py").err and list(tree(board)) == ["main.py"]
        assert "it is installed as source" in host(*flags, "guarded.py").err
    assert "face.py" in tree(board)


def test_a_file_that_it_names_is_not_copied_but_told(board):
    (board.parent / "project/logo.png").touch()
    (board.parent / "project/show.py").write_text("open('/logo.png'); print('x' * 9, '', 'lib')")
    said = flash(board, "--board", "pico-ssd1306", "--program", "show.py")
    assert said.count("warning") == 1 and "names logo.png" in said


def test_version_1_choices_are_kept(board):
    flash(board, "--board", "pico-ssd1306", "--program", "secrets.py")
    record = json.loads((board / RECORD).read_bytes())
    stored = Path(__file__).with_name("choices_1.json").read_bytes()
    record["files"][CHOICES] = [digest(stored)]
    (board / RECORD).write_text(json.dumps(record))
    (board / CHOICES).write_bytes(stored)
    assert "kept" in flash(board) and has_printer(board) and b"KEY" in (board / "main.py").read_bytes()


DRIVEN = """base = "pico-ssd1306"
[display]
controller = "framebuf"
module = "late"
class = "Late"
files = ["lib/late.py"]
"""


@pytest.mark.parametrize(
    "flags", [("--program", "main.py"), ("--program", "clock.py"), ("--board", "mine.toml")]
)
def test_the_only_copy_of_a_file_is_not_taken_for_an_installed_one(board, flags):
    Path("main.py").write_text("print('my only copy')")
    Path("mine.toml").write_text(DRIVEN)
    before = tree(Path())
    outcome = host("flash", "--board", "pico-ssd1306", "--to", ".", *flags)
    assert outcome.code == 2 and "onto itself; give --to another folder" in outcome.err
    assert tree(Path()) == before


def test_the_boards_driver_outlasts_a_program_that_imported_it(board):
    Path("mine.toml").write_text(DRIVEN)
    flash(board, "--board", "mine.toml", "--program", "clock.py")
    flash(board, "--program", "secrets.py")
    assert own_files(board) == {"main.py", "lib/late.py"}


@pytest.mark.parametrize(
    "loose",
    [
        "from time import sleep, time,\n",
        "if 1:\n\tx = 1\n        y = 2\n",
        "x = b'é'\n",
        "x = '\\d'\n",
    ],
)
def test_what_only_micropython_takes_is_installed_with_its_imports(board, loose):
    Path("logo.png").touch()
    imports = "# import secrets\nimport time, \\\n face as f\nif 1: from parts import (\n hands,\n)\n"
    Path("loose.py").write_bytes(f"{loose}{imports}print(f.NAME, hands.show(), 'logo.png')\n".encode())
    said = flash(board, "--board", "pico-ssd1306", "--program", "loose.py")
    assert own_files(board) == {"main.py", *(f"{name}.py" for name in MODULES)}
    assert run(board) == "big 3 logo.png\n" and said.count("warning") == 1 and "names logo.png" in said


def test_a_module_that_is_nowhere_is_told(board):
    Path("app.py").write_text(
        "import machine, utime, uctypes, umqtt.simple, ssd1306, by_hand, lib.late, inkdot\n"
        "from gui.core import writer\nfrom fonts import big\ntry: import optional\nexcept ImportError: pass\n"
    )
    Folder(board).write("lib/by_hand.mpy", b"M")
    said = flash(board, "--board", "pico-ssd1306", "--program", "app.py")
    assert re.findall(r"imports (\w+), which neither", said) == ["gui", "ssd1306"]


def test_a_module_that_goes_with_the_earlier_program_is_told(board):
    assert "warning" not in flash(board, "--board", "pico-ssd1306", "--program", "clock.py")
    Path("../app.py").write_text("import face, parts\n")
    assert re.findall(r"imports (\w+), which", flash(board, "--program", "../app.py")) == ["face", "parts"]


def test_a_boot_py_beside_it_is_told_until_the_board_has_it(board):
    Path("boot.py").write_text("import time")
    assert "mpremote cp boot.py :" in flash(board, "--board", "pico-ssd1306", "--program", "clock.py")
    (board / "boot.py").write_text("import time")
    assert "warning" not in flash(board, "--program", "clock.py")


def test_an_imported_boot_py_stays_source_so_that_it_still_runs_at_the_start(board):
    Path("boot.py").write_text("N = 1")
    Path("app.py").write_text("from boot import N\nimport secrets")
    files, _ = compile_program(read_program("app.py"), PICO_MPY)
    assert files.keys() == {"main.py", "boot.py", "secrets.mpy"}


def test_a_program_cannot_import_another_main_py(board):
    Path("main.py").write_text("N = 1")
    Path("app.py").write_text("from main import N")
    outcome = host("flash", "--board", "pico-ssd1306", "--to", board, "--program", "app.py")
    assert (outcome.code, tree(board)) == (1, {}) and "app.py imports main.py" in outcome.err
