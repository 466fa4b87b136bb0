"""Opening any source as a `Picture`, whose size is known and checked before a pixel is decoded."""

import io
import os
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from typing import IO, Any, NamedTuple, Protocol, TypeAlias

from PIL import Image

from inkdot_host.errors import InkdotError, PictureError
from inkdot_host.limits import MAX_PIXELS, Size, check_size
from inkdot_host.picture import _formats
from inkdot_host.picture._colour import Layers, to_bytes, to_layers

_ORIENTATION_TAG = 274
_UPRIGHT = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}
# A pipe has to be held in memory, as decoders seek.
_MAX_PIPED_BYTES = 800_000_000
_pillow_settings = threading.RLock()


class _Array(Protocol):
    def __array__(self) -> Any: ...


Source: TypeAlias = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes] | Image.Image | _Array


class Picture(NamedTuple):
    name: str
    size: Size  # upright
    # Takes the size at which the picture will be shown, or None for its own. The layers may have any size.
    read: Callable[[Size | None], Layers]
    raster: Image.Image | None = None  # for going through its frames


@contextmanager
def open_picture(source: Source, page: int = 1) -> Iterator[Picture]:
    if isinstance(source, Image.Image) or hasattr(source, "__array__"):
        image = source if isinstance(source, Image.Image) else _from_array(source)
        yield _raster(image, str(getattr(image, "filename", "") or "the picture"), "image", page, own=False)
        return
    with ExitStack() as stack:
        stream, name = _open_stream(source, stack)
        with decoding(name, "picture"):
            kind = _formats.identify(stream.read(_formats.HEAD_BYTES), name)
            stream.seek(0)
        with decoding(name, kind):
            if kind in ("SVG", "PDF"):
                picture = _vector(stream, name, kind, page, stack)
            else:
                picture = _raster(_formats.open_raster(kind, stream), name, kind, page, own=True)
        yield picture


@contextmanager
def decoding(name: str, kind: str) -> Iterator[None]:
    """Put our size limit in place of Pillow's, and turn whatever a decoder raises into one line."""
    with _pillow_settings, warnings.catch_warnings(action="ignore"):
        # Pillow refuses twice this number.
        before, Image.MAX_IMAGE_PIXELS = Image.MAX_IMAGE_PIXELS, MAX_PIXELS // 2
        try:
            yield
        except InkdotError:
            raise
        except Image.DecompressionBombError:
            limit = MAX_PIXELS // 10**6
            raise PictureError(f"{name} is over the limit of {limit} megapixels; make it smaller") from None
        except MemoryError:
            raise PictureError(f"{name} does not fit in memory; make it smaller") from None
        except Exception as error:  # On a damaged file, decoders raise nearly every built-in exception.
            detail = " ".join(str(error).split()).rstrip(".")[:120] or type(error).__name__
            fault = "is cut off or damaged"
            if "unsupported" in detail.lower() or "unknown pixel mode" in detail:
                fault = "is of an unsupported kind"
            raise PictureError(f"{name}: this {kind} {fault} ({detail}); save it again") from error
        finally:
            Image.MAX_IMAGE_PIXELS = before


@contextmanager
def _muted() -> Iterator[None]:
    """libtiff writes its complaints straight to the process's stderr, besides failing."""
    with ExitStack() as stack:
        with suppress(OSError), open(os.devnull, "wb") as nowhere:
            stderr = os.dup(2)
            stack.callback(os.close, stderr)
            stack.callback(os.dup2, stderr, 2)
            os.dup2(nowhere.fileno(), 2)
        yield


def _open_stream(source: Any, stack: ExitStack) -> tuple[IO[bytes], str]:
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
        return _drain(stream, name), name
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        cure = "download it first" if "://" in name else "give the path of a picture file"
        raise PictureError(f"cannot read {name}: {cause}; {cure}") from None


def _drain(stream: IO[bytes], name: str) -> IO[bytes]:
    held = io.BytesIO()
    while chunk := stream.read(_formats.HEAD_BYTES):
        held.write(chunk)
        # An endless stream of something else should be refused at once.
        if held.tell() - len(chunk) < _formats.HEAD_BYTES <= held.tell():
            _formats.identify(held.getvalue(), name)
        if held.tell() > _MAX_PIPED_BYTES:
            raise PictureError(f"{name} brings over {_MAX_PIPED_BYTES // 10**6} MB; give it as a file")
    held.seek(0)
    return held


def _from_array(source: Any) -> Image.Image:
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


def _check_page(page: int, count: int, name: str) -> None:
    if page > count:
        raise PictureError(f"{name} has no page {page}; its last is {count}")


def _raster(image: Image.Image, name: str, kind: str, page: int, *, own: bool) -> Picture:
    with decoding(name, kind):
        if page > 1:
            _check_page(page, getattr(image, "n_frames", 1), name)
            image.seek(page - 1)
        check_size(image.size, name)
        orientation = _orientation(image)
    turned = orientation in (5, 6, 7, 8)

    def read(shown: Size | None) -> Layers:
        with decoding(name, kind):
            box = _draft(image, shown[::-1] if turned else shown) if own and shown else None
            with _muted() if getattr(image, "use_load_libtiff", False) else nullcontext():
                layers = to_layers(image)
            if box and box[2:] != image.size:  # The last row and column are only partly picture.
                layers = Layers(layers.grey.resize(image.size, Image.Resampling.LANCZOS, box))
            if orientation in _UPRIGHT:
                turn = _UPRIGHT[orientation]
                return Layers(layers.grey.transpose(turn), layers.alpha and layers.alpha.transpose(turn))
            return layers

    return Picture(name, image.size[::-1] if turned else image.size, read, image)


def _draft(image: Image.Image, shown: Size) -> tuple[float, float, float, float] | None:
    """JPEG can decode at a half to an eighth of its size. Twice what is shown keeps the detail."""
    drafted = image.draft(None if "icc_profile" in image.info else "L", (2 * shown[0], 2 * shown[1]))
    return drafted[1] if drafted else None


def _orientation(image: Image.Image) -> Any:
    if image.format == "TIFF":  # Its decoder turns it.
        return 1
    try:
        # PNG's own method decodes the whole picture, in search of a late chunk that browsers ignore too.
        return Image.Image.getexif(image).get(_ORIENTATION_TAG)
    except Exception:  # Damaged metadata is no reason to refuse a good picture.
        return 1


def _vector(stream: IO[bytes], name: str, kind: str, page: int, stack: ExitStack) -> Picture:
    from inkdot_host.picture import _vector

    if kind == "PDF":
        document = _vector.open_pdf(stream, name)
        stack.callback(document.close)
        _check_page(page, len(document), name)
        size, draw = _vector.pdf_page(document, page)
    else:
        _check_page(page, 1, name)
        size, draw = _vector.svg(stream.read(), name)

    def read(shown: Size | None) -> Layers:
        with decoding(name, kind):
            return to_layers(draw(_vector.affordable(shown or size)))

    return Picture(name, size, read)
