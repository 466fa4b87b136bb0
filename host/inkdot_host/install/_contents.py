"""The files that `flash` installs: the firmware, the board's configuration and main.py."""

import json
from collections import defaultdict
from collections.abc import Collection
from itertools import accumulate
from pathlib import Path
from typing import Any, Protocol

import inkdot
from inkdot import archives
from inkdot.network import NOTES_PATH, ROOTS_PATH, SETTINGS_PATH
from inkdot_host.errors import FlashError
from inkdot_host.install._compiler import ARM, architecture_for, compile_module
from inkdot_host.install._imports import module_name
from inkdot_host.install._minify import minify
from inkdot_host.install._selection import select

PACKAGE = "lib/inkdot"
CONFIG, MAIN, ROOTS = "inkdot.json", "main.py", ROOTS_PATH.lstrip("/")
BOOT = "boot.py"  # which MicroPython runs before MAIN
# These two hold secrets.
SETTINGS, NOTES = SETTINGS_PATH.lstrip("/"), NOTES_PATH.lstrip("/")

_INIT, _READER = f"{PACKAGE}/__init__.py", f"{PACKAGE}/archives.py"
_MOUNTING = b"from inkdot import archives; __path__ = archives.mount(__path__); "  # no line moves

_MAIN = b"""\
# Written by `host flash`. Replace it with your own program, or press Ctrl-C for the prompt.
from inkdot.receiver import Receiver

print("inkdot is waiting for pictures. Ctrl-C gives the prompt.")
Receiver().run()
"""
_WIFI_MAIN = b"""\
# Written by `host flash --wifi`. Replace it with your own program, or press Ctrl-C for the prompt.
from inkdot.network import run

print("inkdot is joining its network. Ctrl-C gives the prompt.")
run()
"""


class Described(Protocol):
    """A `Board`, or a `Configuration`."""

    @property
    def config(self) -> dict[str, Any]: ...
    @property
    def files(self) -> tuple[Path, ...]: ...


def is_receiver(program: bytes) -> bool:
    """Whether this is a main.py that `flash` writes."""
    return program in (_MAIN, _WIFI_MAIN)


def firmware_sources() -> dict[str, bytes]:
    """Each module of the firmware, under its path on the board."""
    root = Path(inkdot.__file__).parent
    return {
        f"{PACKAGE}/{path.relative_to(root).as_posix()}": path.read_bytes()
        for path in sorted(root.rglob("*.py"))
    }


def driver_originals(board: Described) -> dict[str, Path]:
    """The user's own drivers that a board file lists, by their paths on the board."""
    return {f"lib/{path.name}": path for path in board.files}


def driver_files(board: Described) -> dict[str, bytes]:
    files = {}
    for name, path in driver_originals(board).items():
        try:
            files[name] = path.read_bytes()
        except OSError as error:
            raise FlashError(
                f"cannot read {path}, which {board.config['name']} needs: {error.strerror}"
            ) from None
    return files


def board_files(
    board: Described,
    mpy: int = 0,
    network: bytes | None = None,
    roots: bytes | None = None,
    *,
    wanted: Collection[str] = (),
    is_small: bool = False,
) -> dict[str, bytes]:
    """Contents by path, in the order to write them. Modules are compiled if `mpy` says that they can be.

    Compiling on the board takes far more RAM and time than running does.
    `network` is the file of settings for a board on Wi-Fi, and `roots` that of root certificates.
    `wanted` names modules to install even if the board has no need of them. Where the file system `is_small`,
    as a Pico W's is, each package becomes one archive.
    """
    sources, architecture = firmware_sources(), architecture_for(mpy)
    thumb: bool | None = architecture in ARM
    if not architecture and board.config["mcu"].startswith("rp2"):
        thumb = None  # a Pico 2 may run as RISC-V
    files = select(sources, board.config, wanted, thumb=thumb)
    if is_small and _INIT in files:
        files[_INIT] = _MOUNTING + files[_INIT]
    if architecture:
        files = {
            path.removesuffix(".py") + ".mpy": compile_module(path, source, architecture)
            for path, source in files.items()
            if thumb or not path.endswith("_thumb.py")
        }
    elif mpy or is_small:
        files = {path: minify(source) for path, source in files.items()}
    if is_small:
        files = _archived(files)
    files |= driver_files(board)
    if roots:
        files[ROOTS] = roots
    files[CONFIG] = json.dumps(board.config, indent=1).encode() + b"\n"
    if network:
        files[SETTINGS] = network
    files[MAIN] = _WIFI_MAIN if network else _MAIN
    return files


def _archived(modules: dict[str, bytes]) -> dict[str, bytes]:
    """The modules in the archives that `inkdot.archives` reads, but for the two that mount them."""
    files, packages = {}, defaultdict[str, dict[str, bytes]](dict)
    for path, data in modules.items():
        if module_name(path) in map(module_name, (_INIT, _READER)):
            files[path] = data
        else:
            package, _, name = path.removeprefix(PACKAGE + "/").rpartition("/")
            packages[package or archives.TOP][name] = data
    for package, members in packages.items():
        offsets = accumulate(map(len, members.values()), initial=0)
        index = "".join(f" {name}:{next(offsets)}:{len(data)}:" for name, data in members.items())
        files[f"{PACKAGE}/{package}{archives.SUFFIX}"] = b"".join([index.encode(), b"\n", *members.values()])
    return files
