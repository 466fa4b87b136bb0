"""`--micropython` on an ESP32, with a stand-in for esptool."""

import json
import random
import sys
from contextlib import ExitStack
from pathlib import Path
from types import SimpleNamespace

import pytest

from inkdot_host.errors import FlashError
from inkdot_host.files import config_folder
from inkdot_host.install import _esptool
from inkdot_host.install._micropython import _esp32_build
from inkdot_host.install._remote import BoardStore
from inkdot_host.install._stores import Folder
from tests.install.boards import pretend_board, pseudo_terminal, tree
from tests.install.images import BANNER, esp32_bin
from tests.support.command import host

FACTORY = random.Random(1).randbytes(4 << 20)
MINE = {"boot.py": b"# mine", "data/log.bin": bytes(range(256)) * 20}


@pytest.fixture
def plug_in(site, quickly, tmp_path, monkeypatch):
    stack, folder = ExitStack(), tmp_path / "esp32"
    pretend = Path(__file__).with_name("pretend_esptool.py")
    monkeypatch.setattr(_esptool, "COMMAND", [sys.executable, "-S", str(pretend), str(folder)])
    monkeypatch.setattr(BoardStore, "_reset_esp32", lambda store: None)
    monkeypatch.setenv("INKDOT_TIMEOUT", "1.5")

    def plug_in(flash=FACTORY, files=None, **facts):
        for path, data in {"main.py": b"", **(files or {})}.items():
            Folder(folder / "disk").write(path, data)
        setup = """replacements[b"getattr(it, '_machine', '')"] = b"'Generic module with ESP32'" """
        running = stack.enter_context(pretend_board(folder / "disk", setup=setup))
        (port := folder / "port").symlink_to(running if files else stack.enter_context(pseudo_terminal())[1])
        facts = {"chip": "ESP32-D0WD-V3", "features": "Wi-Fi, Dual Core", "micropython": running} | facts
        (folder / "facts").write_text(json.dumps(facts))
        (folder / "flash").write_bytes(flash)
        return SimpleNamespace(
            flash=lambda *flags: host(
                "flash", "-b", "esp32-ssd1306", "-p", port, *quickly, "--micropython", *flags
            ),
            memory=(folder / "flash").read_bytes,
            log=lambda: (folder / "log").read_text().splitlines(),
            files=lambda: tree(folder / "disk"),
        )

    with stack:
        yield plug_in


@pytest.mark.parametrize("rate", [460800, 115200])
def test_the_old_flash_is_saved_privately_before_micropython_is_written(plug_in, site, rate):
    board = plug_in(rate=rate)
    outcome = board.flash()
    assert outcome.code == 0, outcome.err
    (saved,) = (config_folder() / "saved").iterdir()
    assert saved.read_bytes() == FACTORY and saved.stat().st_mode & 0o777 == 0o600
    assert f'write-flash 0 "{saved}"' in outcome.err
    assert site.asked == ["ESP32_GENERIC-20260406-v1.28.0.bin"]
    assert board.memory()[0x1000:].startswith(esp32_bin()) and "inkdot.json" in board.files()
    assert board.log()[-1] == f"write-flash {rate} hard-reset"


def test_a_board_with_micropython_keeps_its_files(plug_in, tmp_path):
    (image := tmp_path / "mine.bin").write_bytes(esp32_bin())
    board = plug_in(files=MINE)
    (empty := tmp_path / "esp32/disk/logs/today").mkdir(parents=True)
    outcome = board.flash(image)
    assert outcome.code == 0 and board.memory() != FACTORY, outcome.err
    assert MINE.items() <= board.files().items() and empty.is_dir()


@pytest.mark.parametrize(
    ("facts", "words"),
    [
        (
            {"flash": (BANNER.ljust(2 << 20) + b"\1\0\0\0\xf0\x0f\xff\xf7littlefs").ljust(4 << 20)},
            "and files, but",
        ),
        ({"chip": "ESP32-S3 (QFN56)"}, "is an esp32s3, but the board file is for an esp32"),
        ({"fails": "read-flash"}, "Packet content transfer stopped"),
        ({"image": esp32_bin(chip=5, address=0)}, "is for an esp32c3"),
        ({"download": "cut"}, "broke off"),
        ({"unwritable": True}, "INKDOT_CONFIG"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_leaves_the_flash_as_it_was_and_restarts_the_board(
    plug_in, site, tmp_path, monkeypatch, facts, words
):
    facts, site.fault = dict(facts), facts.get("download")
    (image := tmp_path / "mine.bin").write_bytes(facts.pop("image", b""))
    if "unwritable" in facts:
        monkeypatch.setenv("INKDOT_CONFIG", str(image))
    board = plug_in(**facts)
    before = board.memory()
    outcome = board.flash(*[image] * bool(image.read_bytes()))
    assert outcome.code == 1 and words in outcome.err
    assert board.memory() == before and board.log()[-1].endswith("hard-reset")


@pytest.mark.parametrize("fails", ["write-flash", "putting back"])
def test_files_that_did_not_get_back_are_named(plug_in, tmp_path, monkeypatch, fails):
    def unplug(*_):
        raise FlashError("it stopped answering")

    monkeypatch.setattr(BoardStore, "write", unplug)
    (image := tmp_path / "mine.bin").write_bytes(esp32_bin())
    outcome = plug_in(files=MINE, fails=fails).flash(image)
    (saved,) = (config_folder() / "saved").glob("*.zip")
    assert outcome.code == 1 and f"unpack {saved} and run" in outcome.err


def test_a_write_that_was_cut_can_be_repeated(plug_in):
    assert (
        plug_in(flash=(b"\xff" * 0x1000 + esp32_bin()[:-9] + b"littlefs").ljust(4 << 20, b"\xff"))
        .flash()
        .code
        == 0
    )


def test_without_esptool_the_extra_is_named(plug_in, monkeypatch):
    monkeypatch.setattr(_esptool, "find_spec", lambda name: None)
    assert "inkdot[esp32]" in plug_in().flash().err


@pytest.mark.parametrize(
    ("chip", "features", "megabytes", "machine", "build"),
    [
        ("esp32", "Wi-Fi, BT, Single Core + LP Core", 4, "", "-UNICORE"),
        ("esp32", "Dual Core, Embedded Flash", 2, "", "-D2WD"),
        ("esp32", "Dual Core", 4, "Generic ESP32 module with SPIRAM with ESP32", "-SPIRAM"),
        ("esp32s3", "Wi-Fi, Embedded PSRAM 8MB (AP_3v3)", 16, "", "_S3-SPIRAM_OCT"),
        ("esp32s3", "Wi-Fi, Embedded PSRAM 2MB (AP_3v3)", 4, "", "_S3"),
        ("esp32c3", "Wi-Fi, Single Core", 4, "", "_C3"),
    ],
)
def test_the_build_follows_the_chip(chip, features, megabytes, machine, build):
    esp32 = SimpleNamespace(chip=chip, features=features, flash_bytes=megabytes << 20)
    assert _esp32_build(esp32, machine) == "ESP32_GENERIC" + build
