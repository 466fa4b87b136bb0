"""The host's end of mpremote's mount, on a `FileSystem`. mpremote's own would write to the user's folder."""

import errno
from collections.abc import Callable
from typing import Any

from mpremote.transport_serial import PyboardCommand, SerialTransport, fs_hook_cmds, fs_hook_code

from inkdot_host.programs._files import FileSystem

MOUNT_POINT: str = SerialTransport.fs_hook_mount
REQUEST = b"\x18"  # with this the board begins a command, and the host acknowledges it


class Mount(PyboardCommand):  # type: ignore[misc]
    """It carries out each command that names a path. Those on open files stay mpremote's."""

    def __init__(self, transport: Any, files: FileSystem) -> None:
        transport.exec(f"{fs_hook_code}\n__mount()")
        super().__init__(transport.serial, transport.serial, "")
        self._files = files
        self._entries: list[tuple[str, int]] = []
        own: dict[str, Callable[[], object]] = {
            "STAT": self._stat,
            "ILISTDIR_START": lambda: self.wr_s8(_status(self._list, self.rd_str())),
            "ILISTDIR_NEXT": self._next_entry,
            "OPEN": lambda: self.wr_s8(_status(self._open, self.rd_str(), self.rd_str())),
            "REMOVE": lambda: self.wr_s32(_status(files.remove, self.rd_str())),
            "RMDIR": lambda: self.wr_s32(_status(files.remove, self.rd_str())),
            "MKDIR": lambda: self.wr_s32(_status(files.mkdir, self.rd_str())),
            "RENAME": lambda: self.wr_s32(_status(files.rename, self.rd_str(), self.rd_str())),
        }
        self._own = {fs_hook_cmds[f"CMD_{name}"]: command for name, command in own.items()}

    def serve(self) -> None:
        """Carry out one command, whose `REQUEST` has been read."""
        number = self.rd_s8()
        self.fout.write(REQUEST)
        if number in self._own:
            self._own[number]()
        else:
            self.cmd_table[number](self)

    def _stat(self) -> None:
        exists = self._files.kind(path := self.rd_str())
        self.wr_s8(0 if exists else -errno.ENOENT)
        if exists:
            for number in (*self._files.stat(path), 0, 0, 0):  # and its three times
                self.wr_u32(number)

    def _list(self, path: str) -> None:
        self._entries = [(name, self._files.stat(f"{path}/{name}")[0]) for name in self._files.listdir(path)]

    def _next_entry(self) -> None:
        name, kind = self._entries.pop(0) if self._entries else ("", 0)
        self.wr_str(name)
        if name:
            self.wr_u32(kind)

    def _open(self, path: str, mode: str) -> int:
        file = self._files.open(path, mode)
        if None not in self.data_files:
            self.data_files.append(None)
        number: int = self.data_files.index(None)
        self.data_files[number] = file, "b" not in mode
        return number


def _status(action: Callable[..., int | None], *arguments: str) -> int:
    """What the action returns, or else its error's number, negated."""
    try:
        return action(*arguments) or 0
    except OSError as error:
        return -(error.errno or 1)
