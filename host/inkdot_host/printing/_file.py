"""A file in place of a printer."""

import os
import shutil
from functools import partial
from tempfile import SpooledTemporaryFile

from inkdot_host.errors import FileError, OptionError
from inkdot_host.files import binary_stdout, check_writable, drafts
from inkdot_host.printing._transports import Bytes, Transport

_MOST_IN_MEMORY = 1_000_000
_DEVICE_FOLDERS = ("/dev", "/dev/usb", "/dev/serial/by-id", "/dev/serial/by-path")
_PICTURE_SUFFIXES = (".png", ".jpg", ".jpeg", ".gif", ".bmp", ".pbm", ".pgm", ".pdf")


class FileTransport(Transport):
    """Gathers the jobs, and writes them as it is closed. The name `-` is stdout."""

    is_file = True

    def __init__(self, path: str | os.PathLike[str]) -> None:
        super().__init__(name := os.fspath(path))
        self._jobs = SpooledTemporaryFile[bytes](_MOST_IN_MEMORY)
        if name == "-" and binary_stdout().isatty():
            raise OptionError("-o - writes raw printer commands; pipe them to a program or a file")
        # A file sent to a serial port would have its LFs rewritten, and would not be paced.
        folder, leaf = os.path.split(os.path.abspath(name))
        if folder in _DEVICE_FOLDERS and leaf not in ("null", "stdout", "-"):
            raise OptionError(f"-o {name}: that is the place of a device; print to one with --port")
        if name.lower().endswith(_PICTURE_SUFFIXES):
            cure = f"name it .bin, or use --port sim --save {name}"
            raise OptionError(f"-o writes printer commands, not a picture; {cure}")
        if name != "-":
            check_writable(name)

    def __del__(self) -> None:
        self._jobs.close()  # After a failure it is never closed, as that would write the file.

    def close(self) -> None:
        with self._jobs as jobs:
            jobs.seek(0)
            if self.name == "-":
                shutil.copyfileobj(jobs, binary_stdout())
                binary_stdout().flush()
            else:
                with drafts() as draft:
                    draft(self.name, iter(partial(jobs.read, _MOST_IN_MEMORY), b""))

    def _send(self, data: Bytes) -> int:
        try:
            return self._jobs.write(data)
        except OSError as error:
            cure = "make room on the disk, or set TMPDIR to another folder"
            raise FileError(f"cannot gather the jobs for {self.name}: {error.strerror}; {cure}") from None
