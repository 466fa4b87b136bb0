"""A board's file system: the program's folder, under a layer in RAM that takes every change."""

import errno
import io
import os
import posixpath
from collections.abc import Callable, Mapping
from pathlib import Path
from stat import S_IFDIR, S_IFREG
from typing import IO, Any

_FOLDER, _REMOVED = "folder", "removed"


def _error(code: int, path: str) -> OSError:
    return OSError(code, errno.errorcode[code], path)


def _normal(path: str) -> str:
    """From the root, which `..` cannot leave."""
    return posixpath.normpath("/" + path.lstrip("/"))


class _File(io.BytesIO):
    """An open file. As on a board, it takes text too. Its bytes are the file's, so they outlast `close`."""

    def __init__(self, data: bytes, *, writable: bool) -> None:
        super().__init__(data)
        self._writable = writable

    def writable(self) -> bool:
        return self._writable

    def write(self, data: Any) -> int:
        if not self._writable:
            raise OSError(errno.EBADF, "EBADF")
        return super().write(data.encode() if isinstance(data, str) else data)

    def close(self) -> None:
        pass


class _TextFile(io.TextIOWrapper):
    """The same as text. As on a board, it takes bytes too."""

    def write(self, text: str | bytes | bytearray | memoryview) -> int:
        return super().write(text if isinstance(text, str) else bytes(text).decode())


class FileSystem:
    """Paths are the board's. `on_use` gets each path in the folder on which an answer depends."""

    def __init__(
        self, folder: Path, files: Mapping[str, bytes], on_use: Callable[[Path], object] = lambda path: None
    ) -> None:
        self._folder, self._on_use = folder, on_use
        self._changes: dict[str, io.BytesIO | str] = {path: io.BytesIO(data) for path, data in files.items()}

    def written(self) -> dict[str, bytes]:
        return {path: file.getvalue() for path, file in self._changes.items() if isinstance(file, io.BytesIO)}

    def real_path(self, path: str) -> Path:
        return self._folder / _normal(path)[1:]

    def kind(self, path: str) -> int | None:
        """S_IFDIR, S_IFREG, or None if there is no such thing."""
        if (change := self._changes.get(_normal(path))) is not None:
            return None if change == _REMOVED else S_IFDIR if change == _FOLDER else S_IFREG
        if os.path.isdir(real := self.real_path(path)):
            return S_IFDIR
        self._on_use(real)
        return S_IFREG if os.path.isfile(real) else None

    def stat(self, path: str) -> tuple[int, int]:
        """Its kind and its size."""
        if self._existing(path) == S_IFDIR:
            return S_IFDIR, 0
        written = _normal(path) in self._changes
        return S_IFREG, len(self.read(path)) if written else self.real_path(path).stat().st_size

    def read(self, path: str) -> bytes:
        if self._existing(path) == S_IFDIR:
            raise _error(errno.EISDIR, path)
        change = self._changes.get(_normal(path))
        return change.getvalue() if isinstance(change, io.BytesIO) else self.real_path(path).read_bytes()

    def open(self, path: str, mode: str) -> IO[Any]:
        if "r" not in mode:
            self._make_room(path, replaces="x" not in mode)
        keeps = "r" in mode or ("a" in mode and self.kind(path))
        file = _File(self.read(path) if keeps else b"", writable="r" not in mode or "+" in mode)
        if file.writable():
            self._changes[_normal(path)] = file
        if "a" in mode:
            file.seek(0, io.SEEK_END)
        return file if "b" in mode else _TextFile(file, "utf-8", newline="\n", write_through=True)

    def listdir(self, path: str) -> list[str]:
        """The names in order, less this computer's hidden files."""
        if self._existing(path) != S_IFDIR:
            raise _error(errno.ENOTDIR, path)
        folder, real = _normal(path), self.real_path(path)
        self._on_use(real)
        names = {name for name in (os.listdir(real) if real.is_dir() else ()) if not name.startswith(".")}
        names |= {posixpath.basename(each) for each in self._changes if posixpath.dirname(each) == folder}
        return sorted(name for name in names if self.kind(f"{folder}/{name}"))

    def mkdir(self, path: str) -> None:
        self._make_room(path, replaces=False)
        self._changes[_normal(path)] = _FOLDER

    def remove(self, path: str) -> None:
        if self._existing(path) == S_IFDIR and (self.listdir(path) or _normal(path) == "/"):
            raise _error(errno.ENOTEMPTY, path)
        self._changes[_normal(path)] = _REMOVED

    def rename(self, old: str, new: str) -> None:
        if _normal(new) == _normal(old):
            return
        if self._existing(old) == S_IFDIR:
            if _normal(new).startswith(_normal(old).rstrip("/") + "/"):
                raise _error(errno.EINVAL, new)
            self.mkdir(new)
            for name in self.listdir(old):
                self.rename(f"{old}/{name}", f"{new}/{name}")
        else:
            self.open(new, "wb").write(self.read(old))
        self.remove(old)

    def _existing(self, path: str) -> int:
        if not (kind := self.kind(path)):
            raise _error(errno.ENOENT, path)
        return kind

    def _make_room(self, path: str, *, replaces: bool) -> None:
        if self.kind(posixpath.dirname(_normal(path))) != S_IFDIR:
            raise _error(errno.ENOENT, path)
        if (kind := self.kind(path)) and (kind == S_IFDIR or not replaces):
            raise _error(errno.EISDIR if replaces else errno.EEXIST, path)
