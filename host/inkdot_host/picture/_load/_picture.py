"""An opened source, whose size is known and checked before a pixel is decoded."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from PIL import Image

from inkdot_host.errors import InkdotError, PictureError
from inkdot_host.libraries import load_failure
from inkdot_host.limits import MAX_PIXELS, LimitError, Size
from inkdot_host.picture._colour import Layers
from inkdot_host.picture._load._vector import CodeBox
from inkdot_host.picture._plan import Box, Extent

_LOSSY = ("JPEG", "MPO", "WEBP", "AVIF", "HEIF")
# The further pictures in a TIFF or a HEIC are pages, not frames.
_ANIMATED = ("GIF", "PNG", "WEBP", "AVIF")
_decoders = threading.RLock()  # PDFium serves one thread at a time, and Pillow's limit is global


class Picture(NamedTuple):
    """One page of a source, not yet decoded."""

    name: str
    format: str
    size: Extent  # upright
    # Takes the size at which the picture will be shown, or None for its own. The layers may have any size.
    read: Callable[[Size | None], Layers]
    count_pages: Callable[[], int]
    raster: Image.Image | None = None  # for going through its frames
    draw: Callable[[Size, Box], Layers] | None = None  # a part of an SVG or a PDF, at any size
    left_out: tuple[str, ...] = ()
    codes: tuple[CodeBox, ...] | None = None  # those of a template; other pictures are searched for theirs
    scan_scale: float | None = None  # see `Drawing`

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
def decoding(name: str, format: str) -> Iterator[None]:
    """Put our size limit in place of Pillow's, and turn whatever a decoder raises into one line."""
    with _decoders:
        # Pillow refuses twice this number.
        before, Image.MAX_IMAGE_PIXELS = Image.MAX_IMAGE_PIXELS, MAX_PIXELS // 2
        try:
            yield
        except InkdotError:
            raise
        except Image.DecompressionBombError:
            limit = MAX_PIXELS // 10**6
            raise LimitError(f"{name} is over the limit of {limit} megapixels; make it smaller") from None
        except MemoryError:
            raise LimitError(f"{name} does not fit in memory; make it smaller") from None
        except Exception as error:  # On a damaged file, decoders raise nearly every built-in exception.
            if failure := load_failure(error):
                raise PictureError(f"cannot read {name}: {failure}") from error
            detail = " ".join(str(error).split()).rstrip(".")[:120] or type(error).__name__
            fault = "is cut off or damaged"
            if "unsupported" in detail.lower() or "unknown pixel mode" in detail:
                fault = "is of an unsupported kind"
            raise PictureError(f"{name}: this {format} {fault} ({detail}); save it again") from error
        finally:
            Image.MAX_IMAGE_PIXELS = before


def check_page(page: int, count: int, name: str) -> None:
    if page > count:
        raise PictureError(f"{name} has no page {page}; its last is {count}")
