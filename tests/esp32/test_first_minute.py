"""From a board with no MicroPython to a working inkdot by one command, through the real esptool."""

import os
import random
import re
import shlex
import subprocess
import sys

import pytest

from tests.support.command import host
from tests.support.esp32 import bridged_esp32, chip

pytestmark = pytest.mark.esp32


@pytest.mark.usefixtures("cached_compiler")
def test_a_new_board_gets_inkdot_and_its_backup_restores(tmp_path, monkeypatch):
    monkeypatch.setenv("INKDOT_TIMEOUT", "90")  # the emulated flash is very slow
    patience = (
        "timeout",
        "md5_timeout_per_mb",
        "erase_write_timeout_per_mb",
        "chip_erase_timeout",
        "max_timeout",
    )
    (tmp_path / "esptool.cfg").write_text("[esptool]\n" + "".join(f"{name} = 600\n" for name in patience))
    monkeypatch.setenv("ESPTOOL_CFGFILE", str(tmp_path / "esptool.cfg"))
    board = tmp_path / "mine.toml"
    board.write_text(
        f'base = "esp32-printer-58"\nmcu = "{chip().machine}"\n[bus]\nid = 1\n[pins]\ntx = 4\nrx = 5\n'
    )
    factory = (b"\xff" * 0x9000 + random.Random(1).randbytes(0x3000)).ljust(
        0x400000, b"\xff"
    )  # some settings
    (flash := tmp_path / "flash.bin").write_bytes(factory)
    with bridged_esp32(flash) as port:
        outcome = host(
            "flash", "--board", board, "--port", port, "--micropython", os.environ["MICROPYTHON_BIN"]
        )
        print(outcome.err, outcome.out, flush=True)
        assert outcome.code == 0 and "the board answers" in outcome.out
        assert "384" in host("info", "--port", port).out
        assert flash.read_bytes() != factory
        restore = shlex.split(re.search("`(esptool .*)`", outcome.err)[1])
        subprocess.run([sys.executable, "-m", *restore], check=True, capture_output=True)
    assert flash.read_bytes() == factory
