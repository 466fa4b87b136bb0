"""Opening any source as a `Picture`, whose size is known and checked before a pixel is decoded."""

import os
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from typing import IO, Any, NamedTuple

from PIL import Image

from inkdot_host.errors import InkdotError, OptionError, PictureError
from inkdot_host.limits import MAX_PIXELS, Size, check_size
from inkdot_host.picture import _formats, _xbm
from inkdot_host.picture._colour import Layers, to_layers
from inkdot_host.picture._kept import stage
from inkdot_host.picture._plan import Box, Extent
from inkdot_host.picture._sources import Source as Source
from inkdot_host.picture._sources import from_array, open_stream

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
_LOSSY = ("JPEG", "MPO", "WEBP", "AVIF", "HEIF")
# The further pictures in a TIFF or a HEIC are pages, not frames.
_ANIMATED = ("GIF", "PNG", "WEBP", "AVIF")
_pillow_settings = threading.RLock()


class Picture(NamedTuple):
    name: str
    kind: str
    size: Extent  # upright
    # Takes the size at which the picture will be shown, or None for its own. The layers may have any size.
    read: Callable[[Size | None], Layers]
    count_pages: Callable[[], int]
    raster: Image.Image | None = None  # for going through its frames
    draw: Callable[[Size, Box], Layers] | None = None  # a part of an SVG or a PDF, at any size
    left_out: tuple[str, ...] = ()

    @property
    def lossy(self) -> bool:
        return getattr(self.raster, "format", None) in _LOSSY

    @property
    def animated(self) -> bool:
        with decoding(self.name, "animation"):
            return getattr(self.raster, "format", None) in _ANIMATED and getattr(
                self.raster, "is_animated", False
            )


@contextmanager
def open_picture(
    source: Source, page: int | range | str | None = None, *, colour: bool = False
) -> Iterator[Picture]:
    """By default a file's first page, or an open image's present one. What is left out gets a warning.

    With `colour`, the layers that are read include it.
    """
    number = page[0] if isinstance(page, range) else page if isinstance(page, int) else 1
    with ExitStack() as stack:
        if isinstance(source, Image.Image) or hasattr(source, "__array__"):
            image = source if isinstance(source, Image.Image) else from_array(source)
            name = str(getattr(image, "filename", "") or "the picture")
            if page and image.tell() != number - 1:
                stack.callback(_seek, image, image.tell(), name)
            picture = _raster(image, name, "image", number if page else None, colour, own=False)
        else:
            picture = _open_file(source, number, colour, stack)
        if isinstance(page, range) or (page == "all" and picture.count_pages() > 1):
            raise OptionError(
                f"--page asks for several pages of {picture.name}, but this makes one picture; "
                "give one page, or use `send` or `print`"
            )
        yield picture
        if picture.left_out:
            warnings.warn(f"{picture.name}: left out {'; '.join(picture.left_out)}", stacklevel=3)
        if page is None and picture.kind != "image":
            with suppress(PictureError):  # Damage further on does not spoil the first page.
                _name_other_pages(picture)


def _open_file(source: Source, page: int, colour: bool, stack: ExitStack) -> Picture:
    stream, name = open_stream(source, stack)
    with decoding(name, "picture"):
        kind = _formats.identify(stream.read(_formats.HEAD_BYTES), name)
        stream.seek(0)
    with decoding(name, kind):
        if kind in ("SVG", "PDF"):
            return _vector(stream, name, kind, page, colour, stack)
        if kind == "XBM":
            bitmaps = _xbm.bitmaps(stream.read(), name)
            check_page(page, len(bitmaps), name)
            return _raster(bitmaps[page - 1], name, kind, None, colour, own=True)._replace(
                count_pages=bitmaps.__len__
            )
        image = _formats.open_raster(kind, stream)
        return _raster(image, name, kind, page if page > 1 else None, colour, own=True, file=stream)


def _name_other_pages(picture: Picture) -> None:
    if picture.animated:
        lost, cure = "the frames after the first are", "`host play` shows them, and --page chooses one"
    elif (count := picture.count_pages()) > 1:
        lost = "page 2 is" if count == 2 else f"pages 2-{count} are"
        cure = "choose with --page; `send` and `print` take --page all"
    else:
        return
    warnings.warn(f"{picture.name}: {lost} left out; {cure}", stacklevel=4)


def count_pages(source: Source) -> tuple[int, str]:
    """How many it has, and its name."""
    with warnings.catch_warnings(action="ignore"), open_picture(source, 1) as picture:
        return picture.count_pages(), picture.name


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


def check_page(page: int, count: int, name: str) -> None:
    if page > count:
        raise PictureError(f"{name} has no page {page}; its last is {count}")


def _seek(image: Image.Image, frame: int, name: str) -> None:
    with decoding(name, "picture"):
        if frame < image.tell() and image.format == "PNG":
            # Pillow loses its place in an APNG, unless it goes back from the very end.
            image.seek(getattr(image, "n_frames", 1) - 1)
            image.load()
        image.seek(frame)


def _raster(
    image: Image.Image,
    name: str,
    kind: str,
    page: int | None,
    colour: bool,
    *,
    own: bool,
    file: object = None,
) -> Picture:
    def count_pages() -> int:
        with decoding(name, kind):
            return getattr(image, "n_frames", 1)

    with decoding(name, kind):
        if page and page != image.tell() + 1:
            check_page(page, count_pages(), name)
            _seek(image, page - 1, name)
        check_size(image.size, name)
        orientation = _orientation(image)
    turned = orientation in (5, 6, 7, 8)

    def read(shown: Size | None) -> Layers:
        with decoding(name, kind):
            box = _draft(image, shown[::-1] if turned else shown, colour) if own and shown else None
        return stage(file, "decoded", (page, colour, image.mode, image.size, box), lambda: decode(box))

    def decode(box: Box | None) -> Layers:
        with decoding(name, kind):
            with _muted() if getattr(image, "use_load_libtiff", False) else nullcontext():
                layers = to_layers(image, colour=colour)
            if box and box[2:] != image.size:  # The last row and column are only partly picture.
                layers = layers.map(lambda layer: layer.resize(image.size, Image.Resampling.LANCZOS, box))
            if orientation in _UPRIGHT:
                return layers.map(lambda layer: layer.transpose(_UPRIGHT[orientation]))
            return layers

    return Picture(name, kind, image.size[::-1] if turned else image.size, read, count_pages, image)


def _draft(image: Image.Image, shown: Size, colour: bool) -> tuple[float, float, float, float] | None:
    """JPEG can decode at a half to an eighth of its size. Twice what is shown keeps the detail."""
    drafted = image.draft(
        None if colour or "icc_profile" in image.info else "L", (2 * shown[0], 2 * shown[1])
    )
    return drafted[1] if drafted else None


def _orientation(image: Image.Image) -> Any:
    if image.format == "TIFF":  # Its decoder turns it.
        return 1
    try:
        # PNG's own method decodes the whole picture, in search of a late chunk that browsers ignore too.
        return Image.Image.getexif(image).get(_ORIENTATION_TAG)
    except Exception:  # Damaged metadata is no reason to refuse a good picture.
        return 1


def _vector(stream: IO[bytes], name: str, kind: str, page: int, colour: bool, stack: ExitStack) -> Picture:
    if kind == "PDF":
        from inkdot_host.picture._pdf import open_pdf, pdf_page

        document = open_pdf(stream, name)
        stack.callback(document.close)
        count = len(document)
        check_page(page, count, name)
        drawing = pdf_page(document, page)
    else:
        from inkdot_host.picture._svg import svg

        count = 1
        check_page(page, count, name)
        drawing = svg(stream.read(), name)

    def draw(shown: Size | None, box: Box | None = None) -> Layers:
        with decoding(name, kind):
            return to_layers(drawing.draw(shown or drawing.size, box), colour=colour)

    return Picture(name, kind, drawing.size, draw, lambda: count, draw=draw, left_out=tuple(drawing.left_out))
