"""A Pillow image as a `Picture`: upright, and decoded at no more than the size that is needed."""

import math
from contextlib import suppress
from typing import Any

from PIL import Image

from inkdot_host.limits import Size, check_size
from inkdot_host.picture._cache import cached
from inkdot_host.picture._colour import Layers, to_layers
from inkdot_host.picture._load._picture import Picture, check_page, decoding
from inkdot_host.picture._plan import Box, whole

_ORIENTATION_TAG, _X_RESOLUTION_TAG, _Y_RESOLUTION_TAG = 274, 282, 283
# Less is rounding, and more is a program's mistake. A fax has 2.08, and a dot-matrix printer up to 4.
_LEAST_STRETCH, _MOST_STRETCH = 1.02, 4.5
_AMPLE_PIXELS = 8_000_000
_UPRIGHT = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}


def seek(image: Image.Image, frame: int, name: str) -> None:
    with decoding(name, "picture"):
        if frame < image.tell() and image.format == "PNG":
            # Pillow loses its place in an APNG, unless it goes back from the very end.
            image.seek(getattr(image, "n_frames", 1) - 1)
            image.load()
        image.seek(frame)


def raster(
    image: Image.Image,
    name: str,
    format: str,
    page: int | None,
    colour: bool,
    *,
    own: bool,
    file: object = None,
) -> Picture:
    def count_pages() -> int:
        with decoding(name, format):
            # The further pictures in a camera's JPEG are thumbnails and depth maps.
            return 1 if format == "JPEG" else getattr(image, "n_frames", 1)

    with decoding(name, format):
        if page and page != image.tell() + 1:
            check_page(page, count_pages(), name)
            seek(image, page - 1, name)
        check_size(image.size, name)
        turn = orientation(image)
        across, down = _stretch(image)
        square = whole(image.width * across, image.height * down)
        check_size(square, name)
    turned, is_stretched = turn in (5, 6, 7, 8), square != image.size

    def read(shown: Size | None) -> Layers:
        with decoding(name, format):
            box = _draft(image, shown[::-1] if turned else shown, colour) if own and shown else None
        # Only `auto` asks for colour. A named method's dots come from all of the pixels.
        factor = _reduction(image.size, shown[::-1] if turned else shown) if colour and shown else 1
        key = page, image.tell(), colour, image.mode, image.size, box, factor
        return cached(file, "decoded", key, lambda: decode(box, factor))

    def decode(box: Box | None, factor: int) -> Layers:
        with decoding(name, format):
            if getattr(image, "use_load_libtiff", False):
                _mute_libtiff()
            layers = to_layers(image, colour=colour, reduction=factor)
            if (
                box and factor == 1 and box[2:] != image.size
            ):  # The last row and column are only partly picture.
                layers = layers.map(lambda layer: layer.resize(image.size, Image.Resampling.LANCZOS, box))
            if is_stretched:
                size = whole(layers.grey.width * across, layers.grey.height * down)
                layers = layers.map(lambda layer: layer.resize(size, Image.Resampling.BILINEAR))
            if turn in _UPRIGHT:
                return layers.map(lambda layer: layer.transpose(_UPRIGHT[turn]))
            return layers

    return Picture(name, format, square[::-1] if turned else square, read, count_pages, image)


def _draft(image: Image.Image, shown: Size, colour: bool) -> tuple[float, float, float, float] | None:
    """Have a JPEG decode at a half to an eighth of its size, but at least twice what is shown."""
    if image.format != "JPEG":  # A HEIC would give its thumbnail, which an editor may have left stale.
        return None
    drafted = image.draft(
        None if colour or "icc_profile" in image.info else "L", (2 * shown[0], 2 * shown[1])
    )
    return drafted[1] if drafted else None


def _reduction(size: Size, shown: Size) -> int:
    """By how much a huge picture can be reduced at once, which spares making its layers at full size."""
    spare = min(size[0] // (3 * shown[0]), size[1] // (3 * shown[1]))
    return max(1, min(spare, math.isqrt(math.prod(size) // _AMPLE_PIXELS)))


def _stretch(image: Image.Image) -> tuple[float, float]:
    """The factors by which width and height grow for the pixels to be square, as a fax's are not."""
    try:
        across, down = _densities(image)
        factors = max(1, float(down) / float(across)), max(1, float(across) / float(down))
    except (TypeError, ValueError, ZeroDivisionError):
        return 1, 1
    return factors if _LEAST_STRETCH < max(factors) < _MOST_STRETCH else (1, 1)


def _densities(image: Image.Image) -> Any:
    """The pixels across and down in one unit of length, as the file states them."""
    if not image.format:  # A program has changed the picture, and its `info` may no longer hold.
        return None
    if tags := getattr(image, "tag_v2", None):
        densities = tags.get(_X_RESOLUTION_TAG), tags.get(_Y_RESOLUTION_TAG)
        return densities[::-1] if tags.get(_ORIENTATION_TAG) in (5, 6, 7, 8) else densities
    if spacing := image.info.get("pixel_aspect_ratio"):
        return spacing[::-1]
    return image.info.get("jfif_density") or image.info.get("aspect") or image.info.get("dpi")


def orientation(image: Image.Image) -> Any:
    """The EXIF orientation that is still to be applied."""
    if image.format == "TIFF":  # Its decoder turns it.
        return 1
    try:
        # PNG's own method decodes the whole picture, in search of a late chunk that browsers ignore too.
        return Image.Image.getexif(image).get(_ORIENTATION_TAG, 1)
    except Exception:  # Damaged metadata is no reason to refuse a good picture.
        return 1


def _mute_libtiff() -> None:
    """Stop libtiff from writing its complaints to the process's stderr. Pillow raises them anyway."""
    import ctypes

    with suppress(OSError, AttributeError):  # where it is linked in, its functions are hidden
        ctypes.CDLL(vars(Image)["core"].__file__).TIFFSetErrorHandler(None)
