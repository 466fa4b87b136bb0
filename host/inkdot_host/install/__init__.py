"""Putting the firmware and a board's wiring on a board, or in a folder."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from inkdot_host.errors import DeviceError, FlashError, LinkError, OptionError, PortError
from inkdot_host.hardware import BoardLike, load_board
from inkdot_host.install.contents import board_files
from inkdot_host.install.stores import Folder
from inkdot_host.install.sync import sync
from inkdot_host.link.channel import Channel
from inkdot_host.link.line import SerialLine, find_port


@dataclass(frozen=True, kw_only=True)
class Flashed:
    where: str  # the port or the folder
    written: int  # files; those that were already right do not count
    kept: dict[str, str]  # each file of the user's that was in the way, and its name now


def flash(
    board: BoardLike,
    port: str | os.PathLike[str] | None = None,
    *,
    pins: Mapping[str, int] | None = None,
    to: str | os.PathLike[str] | None = None,
    progress: Callable[[int, int], None] | None = None,
    notify: Callable[[str], None] | None = None,
) -> Flashed:
    """Install inkdot on the board at `port` and check that it answers, or write its files to the folder `to`.

    A file in the way that inkdot did not write is renamed, and `notify` is told so at once.
    """
    described = load_board(board, pins)
    if to is not None and port is not None:
        raise OptionError("give either --port or --to, not both")
    if to is not None and (not os.fspath(to) or os.path.isfile(to)):
        raise OptionError(f"--to needs the name of a folder, not '{to}'")
    if port == "sim":
        raise OptionError("the simulator needs no flashing; use `host send --port sim --board NAME`")
    kept: dict[str, str] = {}

    def keep(path: str, copy: str) -> None:
        kept[path] = copy
        if notify:
            notify(f"kept your {path} as {copy}")

    if to is not None:
        try:
            written = sync(Folder(Path(to)), board_files(described), keep, progress)
        except OSError as error:
            raise FlashError(f"cannot write to {to}: {error.strerror}") from None
        return Flashed(where=str(to), written=written, kept=kept)

    from inkdot_host.install.remote import Remote

    port = os.fspath(port or find_port())
    with Remote(port, described.mcu) as remote:
        written = sync(remote, board_files(described, remote.mpy), keep, progress)
    _check(port)
    return Flashed(where=port, written=written, kept=kept)


def _check(port: str) -> None:
    try:
        channel = Channel(SerialLine(port))
    except (PortError, LinkError) as error:
        raise FlashError(f"the files are on the board, but {error}") from None
    channel.line.close()
    if fault := channel.greeting.fault:
        raise DeviceError(f"inkdot is installed and answers, but: {fault}")
