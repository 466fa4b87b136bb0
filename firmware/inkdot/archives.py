"""A read-only file system through which a Pico W imports inkdot from one archive for each package.

Its flash gives every file 4 kB, and most modules are far smaller. An archive, which `host flash` writes, is
a line of " NAME:OFFSET:SIZE:" for each file, and then their bytes. This module can import none of them.
"""

import errno
import io

SUFFIX = ".archive"
TOP = "inkdot"  # the archive of the modules that are in no subpackage
_MOUNT_POINT = "/.inkdot"


def mount(folder: str) -> str:
    """Mount the archives in that folder. Returns the path, which becomes `inkdot.__path__`."""
    import vfs

    try:
        vfs.mount(_Archives(folder), _MOUNT_POINT)
    except OSError as error:
        if error.errno != errno.EPERM:  # as when a program imports inkdot afresh
            raise
    return _MOUNT_POINT


class _Archives:
    """The part of MicroPython's VFS protocol that `import` and a file manager use."""

    def __init__(self, folder: str) -> None:
        self._folder = folder

    def mount(self, *_: object) -> None:
        pass

    umount = mount

    def ilistdir(self, path: str) -> object:
        return iter(())

    def statvfs(self, path: str) -> "tuple[int, ...]":
        return (0,) * 10

    def stat(self, path: str) -> "tuple[int, ...]":
        """Any module is said to exist, which spares a search: `open` finds out."""
        is_module = path.endswith(__file__[__file__.rfind(".") :])
        if not is_module and path != "/":
            if "." in path or "/" in path[1:]:
                raise OSError(errno.ENOENT)
            self._archive(path[1:]).close()
        return (0x8000 if is_module else 0x4000,) + (0,) * 9

    def open(self, path: str, mode: str) -> object:
        package, _, name = path[1:].rpartition("/")
        file = self._archive(package or TOP)
        index = file.readline()
        if (start := index.find(f" {name}:".encode())) < 0:
            file.close()
            raise ImportError(f"no module named 'inkdot{path.split('.')[0].replace('/', '.')}'")
        _name, offset, size, _rest = index[start:].split(b":", 3)
        file.seek(len(index) + int(offset))
        if name.endswith(".mpy"):  # whose loader knows where it ends
            return file
        with file:
            return io.StringIO(file.read(int(size)).decode())

    def _archive(self, package: str) -> "io.FileIO":
        return io.open(f"{self._folder}/{package}{SUFFIX}", "rb")  # noqa: UP020 - a program may replace `open`
