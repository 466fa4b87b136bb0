"""The file systems that `flash` installs to. Paths are relative, with forward slashes."""

from collections.abc import Collection
from hashlib import sha256
from pathlib import Path
from typing import Protocol

from inkdot_host.errors import FlashError
from inkdot_host.files import write_file
from inkdot_host.install._contents import NOTES, PACKAGE, SETTINGS

FOLDER = "folder"  # in place of a digest
DRAFT = f"{PACKAGE}/.incoming"  # a file on its way to a board


def digest(data: bytes) -> str:
    return sha256(data).hexdigest()[:16]


class Store(Protocol):
    def digests(self, paths: Collection[str]) -> dict[str, str]:
        """The digest, or FOLDER, of each of these that exists."""

    def walk(self, folder: str) -> list[str]:
        """Every file and folder under this one, each folder after what it holds."""

    def read(self, path: str) -> bytes: ...
    def write(self, path: str, data: bytes) -> None:
        """Make any folders on the way. The file is whole or as it was, whenever this is cut short."""

    def rename(self, path: str, new_path: str) -> None: ...
    def remove(self, path: str) -> None: ...
    def remove_if_empty(self, folder: str) -> None: ...
    def leave_network(self) -> None:
        """Switch off the radio, if there is one."""


def read_present(store: Store, paths: Collection[str]) -> dict[str, bytes]:
    """The contents of those that are files in the store."""
    return {path: store.read(path) for path, found in store.digests(paths).items() if found != FOLDER}


class Folder:
    """A `Store` in a folder of this computer."""

    def __init__(self, root: Path) -> None:
        self._root = root

    def digests(self, paths: Collection[str]) -> dict[str, str]:
        return {
            path: FOLDER if (self._root / path).is_dir() else digest(self.read(path))
            for path in paths
            if (self._root / path).exists()
        }

    def walk(self, folder: str) -> list[str]:
        if (place := self._root / folder).is_symlink() or (place / ".git").exists():
            raise FlashError(f"{place} is a link or a repository, which flash would empty; move it away")
        found = (path.relative_to(self._root).as_posix() for path in place.rglob("*"))
        return sorted(found, reverse=True)

    def read(self, path: str) -> bytes:
        return (self._root / path).read_bytes()

    def write(self, path: str, data: bytes) -> None:
        (self._root / path).parent.mkdir(parents=True, exist_ok=True)
        write_file(self._root / path, data, private=path in (SETTINGS, NOTES))

    def rename(self, path: str, new_path: str) -> None:
        (self._root / path).rename(self._root / new_path)

    def remove(self, path: str) -> None:
        (self._root / path).unlink()

    def remove_if_empty(self, folder: str) -> None:
        if not any((self._root / folder).iterdir()):
            (self._root / folder).rmdir()

    def leave_network(self) -> None:
        pass
