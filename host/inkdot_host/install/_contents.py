"""The files that `flash` installs: the firmware, the board's configuration and main.py."""

import json
from pathlib import Path
from typing import Any, Protocol

import inkdot
from inkdot.network import NOTES_PATH, ROOTS_PATH, SETTINGS_PATH
from inkdot_host.errors import FlashError
from inkdot_host.install._compiler import architecture_for, compile_module
from inkdot_host.install._minify import minify

PACKAGE = "lib/inkdot"
CONFIG, MAIN, ROOTS = "inkdot.json", "main.py", ROOTS_PATH.lstrip("/")
# These two hold secrets.
SETTINGS, NOTES = SETTINGS_PATH.lstrip("/"), NOTES_PATH.lstrip("/")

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


def board_files(
    board: Described, mpy: int = 0, network: bytes | None = None, roots: bytes | None = None
) -> dict[str, bytes]:
    """Contents by path, in the order to write them. Modules are compiled if `mpy` says that they can be.

    Compiling on the board takes far more RAM and time than running does.
    `network` is the file of settings for a board on Wi-Fi, and `roots` that of root certificates.
    """
    files = firmware_sources()
    if architecture := architecture_for(mpy):
        files = {
            path.removesuffix(".py") + ".mpy": compile_module(path, source, architecture)
            for path, source in files.items()
            if architecture.startswith("arm") or not path.endswith("_thumb.py")
        }
    elif board.config["mcu"] == "rp2040" and (mpy or network):  # it may be a Pico W, with no room for fonts
        files = {path: minify(source) for path, source in files.items() if "/fonts/" not in path}
    for path in board.files:
        try:
            files[f"lib/{path.name}"] = path.read_bytes()
        except OSError as error:
            raise FlashError(
                f"cannot read {path}, which {board.config['name']} needs: {error.strerror}"
            ) from None
    if roots:
        files[ROOTS] = roots
    files[CONFIG] = json.dumps(board.config, indent=1).encode() + b"\n"
    if network:
        files[SETTINGS] = network
    files[MAIN] = _WIFI_MAIN if network else _MAIN
    return files
