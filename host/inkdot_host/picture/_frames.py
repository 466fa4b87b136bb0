"""The frames of an animation."""

from collections.abc import Iterator
from itertools import count

from PIL import Image

from inkdot_host.options import Options
from inkdot_host.picture._colour import Layers
from inkdot_host.picture._load import Source, decoding, open_picture
from inkdot_host.picture._plan import make_plan
from inkdot_host.target import Target

# Browsers show a frame of 10 ms or less for 100 ms, and files are made to suit them.
_TOO_SHORT_MS, _STAND_IN_MS = 10, 100
# The further pictures in a TIFF, an icon or a HEIC are pages and variants, not frames.
_ANIMATED = ("GIF", "PNG", "WEBP", "AVIF")


def frames(source: Source, target: Target) -> Iterator[tuple[Image.Image, float]]:
    """Each whole frame, upright and in grey, with its seconds on show. A still is one frame of 0 seconds."""
    with open_picture(source) as picture:
        image = picture.raster
        with decoding(picture.name, "animation"):
            animated = image and image.format in _ANIMATED and getattr(image, "is_animated", False)
        if image is None or not animated:
            shown = None if image else make_plan(picture.size, picture.name, target, Options()).placed
            yield _merge(picture.read(shown)), 0.0
            return
        # An APNG may open with a picture that is only for viewers that cannot animate.
        for number in count(1 if image.info.get("default_image") else 0):
            with decoding(picture.name, "animation"):
                try:
                    image.seek(number)
                except EOFError:
                    return
            frame = _merge(picture.read(None))
            duration = image.info.get("duration") or 0
            yield frame, (duration if duration > _TOO_SHORT_MS else _STAND_IN_MS) / 1000


def _merge(layers: Layers) -> Image.Image:
    return Image.merge("LA", (layers.grey, layers.alpha)) if layers.alpha else layers.grey
