"""MicroPython's `os` and `open`, on the board's file system."""

import posixpath
from collections.abc import Callable, Iterator
from typing import IO, Any

from inkdot_host.programs._files import FileSystem

# Those of a Pico with nothing on it: the sizes of a block and of a fragment, then all and free blocks.
_STATVFS = 4096, 4096, 352, 350, 350, 0, 0, 0, 0, 255


class Os:
    """Its public methods are the functions of `os`, and `open`."""

    sep = "/"

    def __init__(self, files: FileSystem, random_bytes: Callable[[int], bytes]) -> None:
        self._files, self._folder, self.urandom = files, "/", random_bytes

    def open(self, path: str, mode: str = "r", *buffering: int, **options: Any) -> IO[Any]:
        return self._files.open(self._absolute(path), mode)

    def getcwd(self) -> str:
        return self._folder

    def chdir(self, path: str) -> None:
        self.listdir(path)  # which refuses what is no folder
        self._folder = self._absolute(path)

    def listdir(self, path: str = "") -> list[str]:
        return self._files.listdir(self._absolute(path))

    def ilistdir(self, path: str = "") -> Iterator[tuple[str, int, int, int]]:
        stats = {name: self.stat(posixpath.join(path, name)) for name in self.listdir(path)}
        return ((name, stat[0], 0, stat[6]) for name, stat in stats.items())

    def stat(self, path: str) -> tuple[int, ...]:
        mode, size = self._files.stat(self._absolute(path))
        return mode, 0, 0, 0, 0, 0, size, 0, 0, 0

    def statvfs(self, path: str) -> tuple[int, ...]:
        return _STATVFS

    def mkdir(self, path: str) -> None:
        self._files.mkdir(self._absolute(path))

    def remove(self, path: str) -> None:
        self._files.remove(self._absolute(path))

    rmdir = unlink = remove

    def rename(self, old: str, new: str) -> None:
        self._files.rename(self._absolute(old), self._absolute(new))

    def sync(self) -> None:
        pass

    def _absolute(self, path: str) -> str:
        return posixpath.join(self._folder, path)
