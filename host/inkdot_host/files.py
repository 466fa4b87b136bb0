"""Files: reading text, writing atomically and never over an input, and inkdot's own folders."""

import errno
import io
import itertools
import json
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from typing import IO

from inkdot_host.errors import FileError

# Far above any board file or text, and a bound on an endless pipe.
_MOST_TEXT_BYTES = 64_000_000
_CURES = {
    errno.ENOENT: "make its folder first",
    errno.EISDIR: "give the name of a file",
    errno.ENOSPC: "make room on the disk",
    errno.EBADF: "that stream is closed, so name a file",
    errno.EACCES: "change its permissions, or choose another name",
}
_DESCRIPTOR = re.compile(r"(?:/dev|/proc/(?P<process>\d+)(?:/task/\d+)?)/fd/(?P<number>\d+)")
_MOST_LINKS = 40

_Path = str | os.PathLike[str]
_outputs: ContextVar[tuple[_Path, ...]] = ContextVar("outputs", default=())


def cache_folder() -> Path:
    """The folder for what only saves time."""
    from platformdirs import user_cache_path

    return Path(os.environ.get("INKDOT_CACHE") or user_cache_path("inkdot", appauthor=False))


def config_folder() -> Path:
    """The folder for what must not be lost, such as keys."""
    from platformdirs import user_config_path

    return Path(os.environ.get("INKDOT_CONFIG") or user_config_path("inkdot", appauthor=False))


def saved_path(stem: str, suffix: str) -> Path:
    """An unused path in `config_folder`, for something that would otherwise be lost."""
    return next(
        path for name in numbered(stem) if not (path := config_folder() / "saved" / (name + suffix)).exists()
    )


def numbered(name: str) -> Iterator[str]:
    """`name`, `name2`, `name3` and so on."""
    return (f"{name}{number if number > 1 else ''}" for number in itertools.count(1))


def decode_text(data: bytes, name: str, save_as: str = "UTF-8") -> str:
    """Text from UTF-8, UTF-16 or UTF-32, with no byte-order mark and with LF line ends.

    `save_as` is the format that an error advises.
    """
    try:
        return io.TextIOWrapper(io.BytesIO(data), json.detect_encoding(data)).read()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise FileError(
            f"{name}: line {line} is not {error.encoding.upper()} text; save it as {save_as}"
        ) from None


def read_text(path: _Path, save_as: str = "UTF-8") -> str:
    refuse_overwriting([path], _outputs.get())
    try:
        with open(path, "rb") as stream:
            return read_stream(stream, str(path), save_as)
    except OSError as error:
        raise FileError(f"cannot read {path}: {error.strerror}; give the path of a text file") from None


def read_stream(stream: IO[bytes], name: str, save_as: str = "UTF-8") -> str:
    data = stream.read(_MOST_TEXT_BYTES + 1)
    if len(data) > _MOST_TEXT_BYTES:
        raise FileError(f"{name} brings over {_MOST_TEXT_BYTES // 10**6} MB of text; give less")
    return decode_text(data, name, save_as)


@contextmanager
def protect_inputs(inputs: Iterable[_Path | int], outputs: Iterable[_Path]) -> Iterator[None]:
    """Refuse work whose output is one of its inputs, each a path or a descriptor.

    Text files that only turn up during the work, such as a board file's base, are refused as they are read.
    """
    token = _outputs.set((*_outputs.get(), *outputs))
    try:
        refuse_overwriting(inputs, _outputs.get())
        yield
    finally:
        _outputs.reset(token)


def refuse_overwriting(inputs: Iterable[_Path | int], outputs: Iterable[_Path]) -> None:
    """Refuse an output that is the same file as an input, under any name."""
    files = {_identity(output): output for output in outputs if os.path.isfile(output)}
    for source in inputs:
        with suppress(OSError, ValueError):
            if output := files.get(_identity(source)):
                raise FileError(f"{output} is also the input; give the output another name")


def _identity(file: _Path | int) -> tuple[int, int]:
    status = os.stat(file)
    return status.st_dev, status.st_ino


def binary_stdout() -> IO[bytes]:
    """Standard output, for a result that must not be lost."""
    if not hasattr(sys.stdout, "buffer"):
        raise FileError("cannot write to stdout, as it is closed; give the name of a file")
    return sys.stdout.buffer


def _open_stream(path: _Path) -> _Path | int | None:
    """The descriptor that a path such as /dev/stdout names, or the path if it is another process's.

    Whoever opened the stream chose whether to empty its file, so that must not be replaced.
    """
    name = os.fspath(path)
    for _ in range(_MOST_LINKS):
        folder = os.path.realpath(os.path.dirname(name))
        if found := _DESCRIPTOR.fullmatch(f"{folder}/{os.path.basename(name)}"):
            return int(found["number"]) if found["process"] in (None, str(os.getpid())) else path
        if not os.path.islink(name):
            break
        name = os.path.join(folder, os.readlink(name))
    return None


def check_writable(path: _Path) -> None:
    """Refuse, before the work is done, an output that cannot be written."""
    if os.path.isdir(path) or not os.path.basename(path):
        raise _unwritable(path, errno.EISDIR)
    if _open_stream(path) is not None:
        return
    if not os.path.exists(path):
        if not os.path.isdir(os.path.dirname(os.path.realpath(path))):
            raise _unwritable(path, errno.ENOENT)
    elif not os.access(path, os.W_OK):  # which a rename would ignore
        raise _unwritable(path, errno.EACCES)


def _unwritable(path: _Path, code: int | None) -> FileError:
    cause, cure = os.strerror(code or errno.EIO), _CURES.get(code or 0, "choose another name or place")
    return FileError(f"cannot write {path}: {cause}; {cure}")


def write_file(path: _Path, data: bytes, *, private: bool = False) -> None:
    """Replace the file in one step, so that a failure leaves the old one as it was.

    No other user can read a `private` file at any moment. A stream, such as /dev/stdout, is appended to.
    """
    with drafts(private=private) as draft:
        draft(path, [data])


@contextmanager
def drafts(*, private: bool = False) -> Iterator[Callable[[_Path, Iterable[bytes]], _Path]]:
    """A function that writes a file's parts to a draft, and returns the file's path.

    The drafts replace their files as the block ends, and only if it ends well.
    """
    commits: list[tuple[_Path, Callable[[], object]]] = []

    def draft(path: _Path, parts: Iterable[bytes]) -> _Path:
        check_writable(path)
        with _writing(path):
            commits.append((path, _draft(path, parts, private, clean_up)))
        return path

    with ExitStack() as clean_up:
        yield draft
        for path, commit in commits:
            with _writing(path):
                commit()


def _draft(path: _Path, parts: Iterable[bytes], private: bool, clean_up: ExitStack) -> Callable[[], object]:
    """Write the parts aside, and return what puts them in place."""
    if (stream := _open_stream(path)) is not None:
        return partial(_append, stream, b"".join(parts))
    if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe
        return partial(Path(path).write_bytes, b"".join(parts))
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".inkdot-{os.urandom(6).hex()}")
    clean_up.callback(_try, draft.unlink)
    draft.touch(0o600 if private else 0o666, exist_ok=False)
    with draft.open("wb") as file:
        file.writelines(parts)
    with suppress(FileNotFoundError):
        mode = target.stat().st_mode  # which also refuses a name that is too long
        if not private:
            draft.chmod(mode)
    return partial(draft.replace, target)


def _append(stream: _Path | int, data: bytes) -> None:
    with open(stream, "ab", closefd=not isinstance(stream, int)) as file:
        file.write(data)


def _try(remove: Callable[[], None]) -> None:
    with suppress(OSError):
        remove()


@contextmanager
def _writing(path: _Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise _unwritable(path, error.errno) from None


@contextmanager
def making_folder(path: _Path) -> Iterator[None]:
    """Make a folder, if it is not there, for as long as the block runs. It stays if files are in it then."""
    with ExitStack() as clean_up:
        if not os.path.isdir(path):
            with _writing(path):
                os.mkdir(path)
            clean_up.callback(_try, Path(path).rmdir)
        yield


def write_private(path: Path, data: bytes) -> None:
    """Write a file that only this user can read, in `config_folder`."""
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(
            f"cannot write {path}: {error.strerror}; set INKDOT_CONFIG to another folder"
        ) from None
    write_file(path, data, private=True)
