"""A board gets what it can load, and no more."""

import json
import os
import re
import subprocess

import pytest

import inkdot_host
from inkdot_host.hardware import board_names
from inkdot_host.install._contents import board_files, firmware_sources
from inkdot_host.install._imports import module_name
from inkdot_host.install._selection import select
from inkdot_host.install._stores import Folder
from tests.install.boards import pretend_board, tree
from tests.support.command import host
from tests.support.crosscompile import PICO_MPY
from tests.support.micropython import micropython
from tests.support.paths import ROOT

SOURCES = firmware_sources()
DRIVERS = [
    "oled",
    "st756x",
    "pcd8544",
    "ssd168x",
    "ssd1677",
    "uc8151",
    "uc8179",
    "sharp",
    "adapter",
    "printer",
]
CURE = "run `host flash --all`"
# Imports every file, and every name that its source gives to a loader, whenever that would happen.
LOAD_ALL = """
import sys
sys.path.insert(0, {lib!r})
from inkdot._platform import load_native
for name in {names!r}:
    try:
        load_native(name)
    except ImportError as error:
        print(name, error)
"""


def on_micropython(script):
    """With no other firmware on its path."""
    alone = os.environ | {"MICROPYPATH": ".frozen"}
    done = subprocess.run([micropython(), "-c", script], capture_output=True, text=True, env=alone, cwd="/")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def selected(board, thumb):
    files = select(SOURCES, inkdot_host.load_board(board).config, (), thumb=thumb)
    return {module_name(path): data.decode() for path, data in files.items() if data == SOURCES[path]}


@pytest.mark.parametrize("thumb", [True, False, None])
@pytest.mark.parametrize("board", board_names())
def test_whatever_an_installed_module_names_is_installed(board, thumb):
    """Read with regular expressions, where `select` reads the syntax tree."""
    modules = selected(board, thumb)
    known = set(map(module_name, SOURCES))
    missing = {name for name in known - modules.keys() if "._" not in name}
    assert len(missing) == len(DRIVERS) - 1 and missing < {f"inkdot.drivers.{name}" for name in DRIVERS}
    for name, text in modules.items():
        text = re.sub(r"if TYPE_CHECKING:\n(    .*\n|\n)+", "", text)
        if thumb is not None:
            text = re.sub(r'("[\w.]+"), thumb=("[\w.]+")', r"\2" if thumb else r"\1", text)
        if thumb:
            text = re.sub(r"preload\([^)]*\)", "", text)
        named = set(re.findall(r'(?:"|from )(inkdot[\w.]*)', text))
        for package, names in re.findall(r"from (inkdot[\w.]*) import (.*)", text):
            named |= {f"{package}.{one}" for one in re.findall(r"\w+", names)}
        excused = missing if name in ("inkdot.drivers", "inkdot._factory") else set()
        assert named & known - excused <= modules.keys(), name


def test_a_chip_gets_only_the_kernels_that_it_loads():
    arm, other = selected("pico-ssd1306", True), selected("pico-ssd1306", False)
    assert {"inkdot.dither._floyd_thumb", "inkdot.canvas._bresenham_viper"} <= arm.keys()
    assert not {"inkdot.dither._floyd_viper", "inkdot.drivers._escpos_viper"} & arm.keys()
    assert "inkdot.dither._floyd_viper" in other and not any("_thumb" in name for name in other)


@pytest.mark.parametrize("board", board_names())
def test_all_that_the_manual_names_imports_on_every_board(board, tmp_path):
    inkdot_host.flash(board, to=tmp_path)
    manual = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "docs").glob("*.md"))
    promised = set(re.findall(r"inkdot(?:\.\w+)+", manual)) & set(map(module_name, SOURCES))
    assert {"inkdot.fonts", "inkdot.pictures.jpeg", "inkdot.network"} <= promised
    installed = {module_name(path) for path in tree(tmp_path) if re.match(r"lib/.*(?<!_thumb)\.py", path)}
    assert {path for path in SOURCES if "/fonts/" in path} <= tree(tmp_path).keys()
    said = on_micropython(LOAD_ALL.format(lib=f"{tmp_path}/lib", names=sorted(promised | installed)))
    refused = dict(line.split(" ", 1) for line in said.splitlines())
    assert len(refused) == len(DRIVERS) - 1 and all(CURE in error for error in refused.values())
    config = json.loads((tmp_path / "inkdot.json").read_text())
    call = f"driver_class({config['display']['controller']!r})" if "display" in config else ""
    imports = "from inkdot.drivers import " + ("driver_class" if call else "printer")
    on_micropython(f"import sys; sys.path.append('{tmp_path}/lib'); {imports}; {call}")


def test_all_installs_everything_until_it_is_dropped(tmp_path):
    def has_it(*flags):
        outcome = host("flash", "--board", "pico-ssd1306", "--to", tmp_path, *flags)
        assert outcome.code == 0, outcome.err
        return SOURCES.items() <= tree(tmp_path).items()

    steps = [(), ("--all",), (), ("--no-all",), ("--all",), ("--forget",)]
    assert [has_it(*flags) for flags in steps] == [False, True, True, False, True, False]
    assert not any(".bak" in path for path in tree(tmp_path))


@pytest.mark.usefixtures("cached_compiler")
def test_a_small_board_gets_archives_and_answers(tmp_path):
    inkdot_host.flash("pico-ssd1306", to=tmp_path)
    with pretend_board(tmp_path, "--small") as port:
        assert inkdot_host.flash(port=port).kept == {}
        assert "128x64" in host("info", "--port", port).out
    assert (tmp_path / "lib/inkdot/fonts.archive").exists() and not (tmp_path / "lib/inkdot/fonts").exists()


@pytest.mark.parametrize("compiled", [True, False])
@pytest.mark.usefixtures("cached_compiler")
def test_every_module_imports_from_the_archives(tmp_path, compiled):
    mpy = int(on_micropython("import sys; print(sys.implementation._mpy)")) * compiled
    names = [module_name(path) for path in SOURCES if "_thumb" not in path]
    board = inkdot_host.load_board("pico-ssd1306")
    for path, data in board_files(board, mpy, wanted=names, is_small=True).items():
        Folder(tmp_path).write(path, data)
    # The unix port's own root would hide a later mount.
    start = f"import vfs; vfs.umount('/'); vfs.mount(vfs.VfsPosix({str(tmp_path)!r}), '/')"
    absent = ["inkdot.nothing", "inkdot.fonts.sans"]
    end = """
from inkdot.fonts import sans16
import os
print(sans16.__file__, os.listdir("/.inkdot"))
del sys.modules["inkdot"]
import inkdot
"""
    assert on_micropython(start + LOAD_ALL.format(lib="/lib", names=names + absent) + end).splitlines() == [
        *(f"{name} no module named '{name}'" for name in absent),
        f"/.inkdot/fonts/sans16.{'mpy' if compiled else 'py'} []",
    ]


@pytest.mark.usefixtures("cached_compiler")
def test_a_pico_gets_no_viper_version_of_a_thumb_kernel():
    files = board_files(inkdot_host.load_board("pico-ssd1306"), PICO_MPY)
    assert "lib/inkdot/dither/_floyd_thumb.mpy" in files and "lib/inkdot/dither/_floyd_viper.mpy" not in files
