"""`host flash`, to a folder and through mpremote. tests/rp2040 does it on stock firmware."""

import importlib.util
import json
import os
import platform
import re
import sys
from pathlib import Path

import pytest
import serial

import inkdot_host
from inkdot_host.install import _contents as contents
from inkdot_host.install._stores import Folder
from inkdot_host.install._sync import RECORD, sync
from tests.install.boards import pretend_board, pseudo_terminal, tree
from tests.support.command import host
from tests.support.crosscompile import firmware_files
from tests.support.micropython import run_micropython
from tests.support.paths import FIRMWARE


def test_folder_is_laid_out_as_the_board(tmp_path):
    pins = "--pin", "sda=0", "--pin", "SCL=GP1"
    assert host("flash", "--board", "pico-ssd1306", *pins, "--all", "--to", tmp_path).code == 0
    files = tree(tmp_path)
    assert json.loads(files["inkdot.json"])["pins"] == {"sda": 0, "scl": 1}
    assert b"Receiver().run()" in files["main.py"]
    for source in (FIRMWARE / "inkdot").rglob("*.py"):
        assert files[f"lib/{source.relative_to(FIRMWARE).as_posix()}"] == source.read_bytes()


def test_users_files_are_kept_and_named(tmp_path):
    mine = {"main.py": b"mine", "main.py.bak": b"older", "boot.py": b"boot", "inkdot.py": b"my own module"}
    for name, data in mine.items():
        (tmp_path / name).write_bytes(data)
    outcome = host("flash", "--board", "pico-ssd1306", "--to", tmp_path)
    assert "kept your main.py as main.py.bak2" in outcome.err
    files = tree(tmp_path)
    assert [files[name] for name in ("main.py.bak2", "main.py.bak", "boot.py", "inkdot.py.bak")] == [
        *mine.values()
    ]


def test_our_own_files_are_replaced_silently_unless_edited(tmp_path):
    inkdot_host.flash("pico-ssd1306", to=tmp_path)
    assert inkdot_host.flash("pico-ssd1306", to=tmp_path).written == 0
    assert inkdot_host.flash("badger2040", to=tmp_path).kept == {}
    with open(tmp_path / "main.py", "a") as main:
        main.write("blink()\n")
    assert inkdot_host.flash("badger2040", to=tmp_path, forget=True).kept == {"main.py": "main.py.bak"}
    assert (tmp_path / "main.py.bak").read_text().endswith("blink()\n")


def test_names_stay_text_in_the_files_written(tmp_path):
    board = tmp_path / ("a'\"); import os #.toml" if os.name == "posix" else "a'); import os #.toml")
    board.write_text('base = "pico-ssd1306"\n')
    inkdot_host.flash(board, to=tmp_path / "out")
    assert json.loads((tmp_path / "out/inkdot.json").read_text())["name"] == board.stem
    assert b"import os" not in (tmp_path / "out/main.py").read_bytes()


OLD = {"lib/inkdot/a.mpy": b"a1", "lib/inkdot/gone.mpy": b"g", "main.py": b"main1"}
NEW = {"lib/inkdot/a.mpy": b"a2", "lib/inkdot/b.mpy": b"b", "inkdot.json": b"{}", "main.py": b"main2"}


@pytest.mark.parametrize("then", [NEW, OLD])
@pytest.mark.parametrize("steps", range(8))
def test_interrupted_update_can_be_run_again(tmp_path, steps, then):
    class Unplugged(Folder):
        left = steps

        def __getattribute__(self, name):
            if name in ("write", "rename", "remove"):
                self.left -= 1
                if self.left < 0:
                    raise KeyboardInterrupt
            return super().__getattribute__(name)

    kept = {}

    def note(paths, copy):
        kept.update(dict.fromkeys(paths, copy))

    sync(Folder(tmp_path), OLD, note)
    (tmp_path / "inkdot.json").write_bytes(b"mine")
    with pytest.raises(KeyboardInterrupt):
        sync(Unplugged(tmp_path), NEW, note)
    sync(Folder(tmp_path), then, note)
    files = tree(tmp_path)
    del files[RECORD]
    assert files == then | {kept.get("inkdot.json", "inkdot.json"): b"mine"}
    assert set(kept) <= {"inkdot.json"}


def test_compiled_modules_replace_sources_that_would_hide_them(tmp_path):
    sources = contents.firmware_sources()
    for path, data in sources.items():
        Folder(tmp_path).write(path, data)  # as mip leaves them
    (tmp_path / "lib/inkdot/bands.py").write_bytes(b"my changes")
    kept = []
    sync(Folder(tmp_path), {"lib/inkdot/bands.mpy": b"M"}, lambda paths, copy: kept.extend(paths))
    assert set(tree(tmp_path)) == {"lib/inkdot/bands.mpy", RECORD}
    assert kept == ["lib/inkdot/bands.py"]


@pytest.mark.parametrize("mpy", [0, 6 | 3 << 8, 6 | 2 << 8 | 4 << 10, 7 | 3 << 8 | 4 << 10])
def test_sources_are_installed_where_the_bytecode_would_not_match(mpy):
    files = contents.board_files(inkdot_host.load_board("pico-ssd1306"), mpy)
    assert "lib/inkdot/receiver/__init__.py" in files
    assert not any(path.endswith(".mpy") for path in files)


def test_flash_through_mpremote_compiles_keeps_main_and_checks_the_answer(tmp_path):
    (tmp_path / "main.py").write_text("mine")
    with pretend_board(tmp_path) as port:
        outcome = host("flash", "--board", "pico-ssd1306", "--port", port)
        assert outcome.code == 0, outcome.err
        assert "128x64" in host("info", "--port", port).out
    assert "kept your main.py as main.py.bak" in outcome.err
    files = tree(tmp_path)
    assert files["main.py.bak"] == b"mine"
    assert files["lib/inkdot/receiver/__init__.mpy"].startswith(b"M\x06")

    with pretend_board(tmp_path, "--no-display") as port:
        outcome = host("flash", "--board", "pico-sh1106", "--port", port)
    assert outcome.code == 1
    assert "installed and answers, but" in outcome.err
    assert "kept" not in outcome.err


def test_board_with_no_micropython_is_told_the_flag(monkeypatch):
    monkeypatch.setenv("INKDOT_TIMEOUT", "0.2")
    with pseudo_terminal() as (_, port):
        outcome = host("flash", "--board", "esp32-ssd1306", "--port", port)
    assert (outcome.code, outcome.out) == (1, "")
    assert "run `host flash --micropython`" in outcome.err


def test_a_sleeping_esp32_behind_a_bridge_is_reset(tmp_path, monkeypatch):
    """The bridge's two transistors pull EN low on RTS alone, and the boot pin on DTR alone."""
    state, write = ["asleep"], serial.Serial.write

    def on_change(port):
        if port.rts and not port.dtr:
            state.extend({"in reset"} - {state[-1]})
        elif state[-1] == "in reset":
            state.append("boot loader" if port.dtr and not port.rts else "awake")

    monkeypatch.setattr(serial.Serial, "_update_rts_state", on_change)
    monkeypatch.setattr(serial.Serial, "_update_dtr_state", on_change)
    monkeypatch.setattr(serial.Serial, "write", lambda port, data: state[-1] == "awake" and write(port, data))
    inkdot_host.flash("esp32-ssd1306", to=tmp_path)
    monkeypatch.setattr(contents, "architecture_for", lambda mpy: None)
    with pretend_board(tmp_path) as port:
        outcome = host("flash", "--board", "esp32-ssd1306", "--port", port)
    assert (outcome.code, state) == (0, ["asleep", "in reset", "awake"]), outcome.err


def test_missing_port_mentions_micropython_too(tmp_path):
    port = tmp_path / "ttyACM0"
    outcome = host("flash", "--board", "pico-ssd1306", "--port", port)
    assert outcome.code == 1
    assert "no port" in outcome.err
    assert "BOOTSEL held, and run `host flash --micropython`" in outcome.err


def test_version_1_record_still_tells_our_files_from_the_users(tmp_path):
    Folder(tmp_path).write(RECORD, b'{"format":1,"files":{"main.py":["ba7816bf8f01cfea"]}}')
    (tmp_path / "main.py").write_bytes(b"abc")
    assert inkdot_host.flash("pico-ssd1306", to=tmp_path).kept == {}


def test_a_file_that_is_damaged_on_the_way_is_not_installed(tmp_path):
    with pretend_board(tmp_path, "--noisy") as port:
        outcome = host("flash", "--board", "pico-ssd1306", "--port", port)
    assert "was damaged on its way" in outcome.err
    assert not any(path.endswith(".mpy") for path in tree(tmp_path))


@pytest.mark.parametrize(
    ("machine", "words"),
    [
        ("Generic ESP32P4 module with ESP32P4", "is an esp32p4, but"),
        ("ESP32H2 module with ESP32-H2", "does not know this chip"),
        ("Generic ESP32S3 module with ESP32S3", "choose another"),
        ("Raspberry Pi Pico2 with RP2350", "is an rp2350"),
    ],
)
def test_another_chip_is_not_taken_for_a_classic_esp32(tmp_path, machine, words):
    with pretend_board(tmp_path, "--chip", machine) as port:
        assert words in host("flash", "--board", "esp32-ssd1306", "--port", port).err
    assert tree(tmp_path) == {}


def test_without_mpy_cross_the_source_is_installed(monkeypatch):
    monkeypatch.setitem(sys.modules, "mpy_cross", None)
    files = contents.board_files(inkdot_host.load_board("pico-ssd1306"), 6 | 3 << 8 | 4 << 10)
    assert "lib/inkdot/bands.py" in files


@pytest.mark.skipif(platform.machine() != "x86_64", reason="it runs x64 machine code")
def test_a_traceback_from_compiled_firmware_has_file_and_line(tmp_path):
    for path, data in firmware_files(arch="x64", thumb=False).items():
        Folder(tmp_path).write(path[1:], data if isinstance(data, bytes) else data.encode())
    script = """
import sys
from inkdot.canvas import Canvas
try:
    Canvas(0, 0)
except ValueError as error:
    sys.print_exception(error)
"""
    said = run_micropython(script, folders=[tmp_path / "lib"]).decode()
    name, line = re.findall(r'File "(inkdot.*)", line (\d+)', said)[-1]
    source = Path(importlib.util.find_spec(name).origin)
    assert "raise ValueError" in source.read_text().splitlines()[int(line) - 1]


@pytest.mark.parametrize("kind", ["link", "repository"])
def test_checkout_in_place_of_the_package_is_left_alone(tmp_path, kind):
    checkout = tmp_path / ("work" if kind == "link" else "board/lib/inkdot")
    (checkout / ("src" if kind == "link" else ".git")).mkdir(parents=True)
    (checkout / "mine.py").write_text("x = 1")
    if kind == "link":
        (tmp_path / "board/lib").mkdir(parents=True)
        (tmp_path / "board/lib/inkdot").symlink_to(checkout)
    before = tree(tmp_path)
    outcome = host("flash", "--board", "pico-ssd1306", "--to", tmp_path / "board")
    assert outcome.code == 1 and "is a link or a repository" in outcome.err
    assert tree(tmp_path) == before
