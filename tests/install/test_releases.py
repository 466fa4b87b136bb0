"""A board that an earlier release has flashed, by that release's own code from the repository's history."""

import io
import json
import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from inkdot_host.files import config_folder
from inkdot_host.install._stores import Folder
from inkdot_host.link import load_pairing
from tests.install.boards import pretend_board, tree
from tests.install.test_selection import on_micropython
from tests.support.command import host
from tests.support.paths import ROOT

pytestmark = pytest.mark.usefixtures("cached_compiler")
FIRST, SECOND = "c59bf5f", "e28f075"
WIRING = "--board", "pico-ssd1306", "--pin", "sda=2", "--pin", "scl=3"
MINE = {"boot.py": b"# mine\n", "lib/sensor.py": b"N = 1\n", "data/log.bin": bytes(range(256))}


def flash_as(release, folder, *flags):
    if not shutil.which("git"):
        pytest.skip("needs git")
    found = subprocess.run(["git", "archive", "--format=zip", release], cwd=ROOT, capture_output=True)
    if found.returncode:
        pytest.skip("needs the repository's history")
    zipfile.ZipFile(io.BytesIO(found.stdout)).extractall(folder)
    old = os.environ | {"PYTHONPATH": os.pathsep.join(str(folder / part) for part in ("firmware", "host"))}
    script = f"import inkdot_host.cli as cli; assert cli.__file__.startswith({str(folder)!r}); cli.main()"
    done = subprocess.run([sys.executable, "-c", script, "flash", *flags], env=old, capture_output=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("release", [FIRST, SECOND])
def test_the_wiring_and_the_users_files_stay_and_nothing_old_does(release, tmp_path):
    (board := tmp_path / "board").mkdir()
    with pretend_board(board) as port:
        flash_as(release, tmp_path / "release", *WIRING, "--port", port)
    for path, data in MINE.items():
        Folder(board).write(path, data)
    with pretend_board(board) as port:
        outcome = host("flash", "--port", port)
        assert outcome.code == 0 and "0.3.0" in host("info", "--port", port).out, outcome.err
    files = tree(board)
    assert json.loads(files.pop("inkdot.json"))["pins"] == {"sda": 2, "scl": 3}
    written = json.loads(files.pop("lib/inkdot/installed.json"))["files"]
    assert {path: data for path, data in files.items() if path not in written} == MINE
    assert not (config_folder() / "saved").exists()


def test_a_paired_pico_w_keeps_its_key_and_its_program_keeps_its_driver(tmp_path, monkeypatch):
    monkeypatch.setenv("INKDOT_WIFI_PASSWORD", "correct horse")
    board = tmp_path / "board"
    flash_as(SECOND, tmp_path / "release", *WIRING, "--to", board, "--wifi", "Home", "--name", "hall")
    mine = MINE | {"main.py": b"from inkdot.drivers.printer import Printer\n"}
    for path, data in mine.items():
        Folder(board).write(path, data)
    key, before = load_pairing("hall").key, json.loads((board / "inkdot-network.json").read_bytes())
    with pretend_board(board, "--small", setup="sys.modules['network'] = Anything()") as port:
        outcome = host("flash", "--port", port)
    assert outcome.code == 0, outcome.err
    after = json.loads((board / "inkdot-network.json").read_bytes())
    assert after | {"format": 1} == before and load_pairing("hall").key == key
    assert mine.items() <= tree(board).items()
    said = on_micropython(f"""
import os, sys, vfs
vfs.umount('/'); vfs.mount(vfs.VfsPosix({str(board)!r}), '/'); sys.path[:] = ['', '/lib']
os.chdir('/')
import main
try:
    import inkdot.drivers.uc8151
except ImportError as error:
    print(error)
""")
    assert "run `host flash --all`" in said
