"""Reading text as people save it, and writing files without ever leaving half of one."""

import codecs
import errno
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import IO

from inkdot_host.errors import FileError

# UTF-32's little-endian mark begins with UTF-16's, so it has to come first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Far above any board file or text, and a bound on an endless pipe.
_MOST_TEXT_BYTES = 64_000_000
_CURES = {
    errno.ENOENT: "make its folder first",
    errno.EISDIR: "give the name of a file",
    errno.ENOSPC: "make room on the disk",
    errno.EACCES: "change its permissions, or choose another name",
}

_Path = str | os.PathLike[str]
_outputs: ContextVar[tuple[_Path, ...]] = ContextVar("outputs", default=())


def decode_text(data: bytes, name: str) -> str:
    """Text from UTF-8, UTF-16 or UTF-32, with no byte-order mark and with LF line ends."""
    encoding = next((codec for mark, codec in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise FileError(f"{name}: line {line} is not {encoding.upper()} text; save it as UTF-8") from None
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def read_text(path: _Path) -> str:
    _refuse_input(path)
    try:
        with open(path, "rb") as stream:
            return read_stream(stream, str(path))
    except OSError as error:
        raise FileError(f"cannot read {path}: {error.strerror}; give the path of a text file") from None


def read_stream(stream: IO[bytes], name: str) -> str:
    data = stream.read(_MOST_TEXT_BYTES + 1)
    if len(data) > _MOST_TEXT_BYTES:
        raise FileError(f"{name} brings over {_MOST_TEXT_BYTES // 10**6} MB of text; give less")
    return decode_text(data, name)


@contextmanager
def sparing(inputs: Iterable[object], outputs: Iterable[_Path]) -> Iterator[None]:
    """Refuse work that would write over what it reads.

    An input is a file's or a folder's path, or a descriptor; other values are passed over. Text files that
    only turn up during the work, such as a board file's base, are refused as they are read.
    """
    token = _outputs.set((*_outputs.get(), *outputs))
    try:
        for source in inputs:
            if isinstance(source, str | os.PathLike | int):
                _refuse_input(source)
        yield
    finally:
        _outputs.reset(token)


def _refuse_input(source: _Path | int) -> None:
    for output in filter(os.path.isfile, _outputs.get()):
        sources = [source]
        with suppress(OSError, ValueError):
            if not isinstance(source, int):
                sources += Path(source).iterdir()
        for each in sources:
            with suppress(OSError, ValueError):
                if os.path.samestat(os.stat(each), os.stat(output)):
                    raise FileError(f"{output} is also the input; give the output another name")


def check_writable(path: _Path) -> None:
    """Refuse, before the work is done, an output that cannot be written."""
    if os.path.isdir(path) or not os.path.basename(path):
        raise _unwritable(path, errno.EISDIR)
    if not os.path.exists(path):
        if not os.path.isdir(os.path.dirname(os.path.realpath(path))):
            raise _unwritable(path, errno.ENOENT)
    elif not os.access(path, os.W_OK):  # which a rename would ignore
        raise _unwritable(path, errno.EACCES)


def _unwritable(path: _Path, code: int | None) -> FileError:
    cause, cure = os.strerror(code or errno.EIO), _CURES.get(code or 0, "choose another name or place")
    return FileError(f"cannot write {path}: {cause}; {cure}")


def write_file(path: _Path, data: bytes) -> None:
    """Replace the file in one step, so that a failure leaves the old one as it was."""
    check_writable(path)
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe
            Path(path).write_bytes(data)
        else:
            _replace(Path(os.path.realpath(path)), data)
    except OSError as error:
        raise _unwritable(path, error.errno) from None


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".inkdot-{os.urandom(6).hex()}")
    try:
        draft.write_bytes(data)
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
