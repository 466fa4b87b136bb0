"""From `--port` and `--micropython` to a board on which MicroPython answers."""

import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from inkdot_host.errors import PortError
from inkdot_host.install._boot_drive import BootDrive, boot_drive, boot_drives
from inkdot_host.install._configuration import configure
from inkdot_host.install._images import read_image
from inkdot_host.install._micropython import Installer
from inkdot_host.install._plan import Request
from inkdot_host.install._remote import BoardStore, NoMicroPython
from inkdot_host.link import find_port, list_ports
from inkdot_host.options import check_switch


@contextmanager
def open_board(
    port: str | os.PathLike[str] | None,
    request: Request,
    mcu: str,
    micropython: bool | str | os.PathLike[str] | Callable[[str], bool],
    tell: Callable[[str], None],
    progress: Callable[[int, int], None] | None,
) -> Iterator[tuple[str, BoardStore, list[str]]]:
    """Gives the board's port, its files and warnings. `micropython` is as for `flash`."""
    image = read_image(micropython) if isinstance(micropython, str | os.PathLike) else None
    is_asked_for = bool(image) or (not callable(micropython) and check_switch("micropython", micropython))
    installer = Installer(mcu=mcu, image=image, tell=tell, progress=progress or (lambda done, total: None))

    def install(board: BootDrive | str) -> str:
        if request.board is not None:
            configure(request.board, request.pins, None)  # a wrong board file is refused before any change
        return installer.install(board)

    board = _find_board(os.fspath(port) if port else None, mcu, prefer_drive=is_asked_for)
    if is_asked_for:
        board = install(board)
    with ExitStack() as stack:
        try:
            if isinstance(board, BootDrive):
                raise NoMicroPython(
                    f"{board.path} is a Pico in its boot loader; add --micropython to `host flash`"
                )
            store = stack.enter_context(BoardStore(board, mcu))
        except NoMicroPython as error:
            is_esp32 = mcu.startswith("esp32")
            reason = str(error).partition(";")[0] + "; its flash would be saved, and then erased" * is_esp32
            can_install = is_esp32 or (mcu and isinstance(board, BootDrive))
            if not (can_install and callable(micropython) and micropython(reason)):
                raise
            store = stack.enter_context(BoardStore(board := install(board), mcu))
        yield str(board), store, installer.warnings


def _find_board(port: str | None, mcu: str, *, prefer_drive: bool) -> BootDrive | str:
    """The boot drive or the serial port that is named, or else the only one there is."""
    if port:
        return boot_drive(port) or port
    drives = [] if mcu.startswith("esp32") else boot_drives()
    if not drives or (not prefer_drive and any(found.maker for found in list_ports())):
        return find_port()
    if len(drives) > 1:
        names = ", ".join(str(drive.path) for drive in drives)
        raise PortError(f"several boot drives found ({names}); choose one with --port")
    return drives[0]
