"""The forms in which a picture can be given: a path, a pipe, bytes, an open file, an image or an array."""

import io
import os
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import IO, Any, Protocol, TypeAlias

from PIL import Image

from inkdot_host.errors import PictureError
from inkdot_host.limits import check_size
from inkdot_host.picture._cache import CachedSource
from inkdot_host.picture._colour import to_bytes
from inkdot_host.picture._load._vector import Drawings


class _Array(Protocol):
    def __array__(self) -> Any: ...


Source: TypeAlias = (
    str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes] | Image.Image | _Array | Drawings
)


def rereadable(source: Source) -> Source:
    """The source in a form that can be opened again and again, which a pipe cannot."""
    if isinstance(source, Image.Image | Drawings) or hasattr(source, "__array__"):
        return source
    with ExitStack() as stack:
        stream, _ = open_stream(source, stack)
        return stream if getattr(stream, "is_drained", False) else source


def folder_of(source: Source) -> Path | None:
    """The folder of a file that was given by its path. What comes in any other way may be anybody's."""
    path = source.path if isinstance(source, CachedSource) else source
    if isinstance(path, str | os.PathLike) and path != "-" and os.path.isfile(path):
        return Path(os.path.realpath(path)).parent
    return None


def open_stream(source: Any, stack: ExitStack) -> tuple[IO[bytes], str]:
    if isinstance(source, bytes | bytearray | memoryview):
        return io.BytesIO(source), "the data"
    name = "the file"
    try:
        if isinstance(source, str) and source == "-":
            name = "stdin"
            if sys.stdin is None or sys.stdin.isatty():
                raise PictureError("nothing is piped to stdin; give a file name, or pipe a picture in")
            stream = sys.stdin.buffer
        elif isinstance(source, str | os.PathLike):
            name = os.fsdecode(source)
            stream = stack.enter_context(io.BufferedReader(io.FileIO(source)))
        elif hasattr(source, "read") and not isinstance(source, io.TextIOBase):
            name, stream = str(getattr(source, "name", name)), source
        else:
            raise PictureError(
                f"a {type(source).__name__} is not a picture; "
                "give a path, bytes, a binary file, a Pillow image or an array"
            )
        if hasattr(stream, "seekable") and stream.seekable():
            stream.seek(0)
            return stream, name
        from inkdot_host.picture._load._pipe import drain

        return drain(stream, name), name
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        cure = "download it first" if "://" in name else "give the path of a picture file"
        raise PictureError(f"cannot read {name}: {cause}; {cure}") from None


def from_array(source: Any) -> Image.Image:
    import numpy as np

    values = np.asarray(source)
    if values.ndim == 3 and values.shape[2] == 1:
        values = values[..., 0]
    if values.dtype.kind not in "buif" or not (values.ndim == 2 or values.shape[2:] in ((2,), (3,), (4,))):
        raise PictureError(
            f"an array of {values.dtype} with shape {values.shape} is not a picture; "
            "give numbers as rows x columns, or rows x columns x 1 to 4 channels"
        )
    check_size((values.shape[1], values.shape[0]), "the array")
    return Image.fromarray(np.ascontiguousarray(to_bytes(values)))
