"""What a Pico W has room for, and its stock MicroPython in the emulator."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import mpy_cross
import pytest

import inkdot_host
from inkdot_host.install import _contents as contents
from inkdot_host.install._imports import module_name
from inkdot_host.install._minify import minify
from inkdot_host.install._roots import roots_file
from tests.support.crosscompile import PICO_MPY
from tests.support.emulator import format_disk
from tests.support.paths import ROOT

BLOCKS = 212
# For the record of what is installed, and littlefs's own copying
SPARE_BLOCKS = 4
ISOLATED = ("unshare", "--map-root-user", "--net")


@pytest.mark.parametrize("everything", [False, True])
@pytest.mark.parametrize("compiled", [True, False])
@pytest.mark.usefixtures("cached_compiler")
def test_the_installed_files_leave_room_in_its_flash(compiled, everything):
    board = inkdot_host.load_board("pico-epaper-7.5")
    roots, _ = roots_file(None, b"", range(2**32))  # as many as it will ever hold
    wanted = list(map(module_name, contents.firmware_sources())) if everything else []
    files = contents.board_files(board, PICO_MPY * compiled, bytes(2000), roots, wanted=wanted, is_small=True)
    used = format_disk({f"/{path}": data for path, data in files.items()}, 2 * BLOCKS).used_block_count
    print(used, "blocks")
    free = BLOCKS - used - SPARE_BLOCKS
    assert free * 4096 > max(map(len, files.values())), "an update writes a file before it drops the old one"
    assert free * 4 > 208 or not compiled


def test_minified_source_compiles_to_the_same_code_and_line_numbers():
    def compiled(source):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "a.py").write_bytes(source)
            assert mpy_cross.run("-march=armv6m", "a.py", cwd=folder).wait() == 0
            return Path(folder, "a.mpy").read_bytes()

    for path, source in contents.firmware_sources().items():
        assert compiled(minify(source)) == compiled(source), path


@pytest.mark.rp2040
def test_it_joins_fetches_from_host_serve_and_shows_the_picture():
    if not os.path.isfile(os.environ.get("MICROPYTHON_W_UF2", "")):
        pytest.skip("set MICROPYTHON_W_UF2 to a MicroPython image for the Pico W")
    if not (shutil.which("unshare") and shutil.which("ip")) or subprocess.run([*ISOLATED, "true"]).returncode:
        pytest.skip("it needs a network namespace, from `unshare` and `ip`")
    command = [*ISOLATED, sys.executable, "-m", "tests.network.pico_w"]
    done = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, timeout=3600)
    assert done.returncode == 0, done.stderr
    print(done.stdout)
    facts = json.loads(done.stdout)
    assert facts["right"], facts["failure"]
    assert 0 < facts["peak"] < facts["heap"]
