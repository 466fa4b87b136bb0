"""The frames of an animation."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from itertools import count

from PIL import Image

from inkdot_host.picture._colour import Layers
from inkdot_host.picture._load._open import open_picture
from inkdot_host.picture._load._picture import decoding
from inkdot_host.picture._load._raster import seek
from inkdot_host.picture._load._sources import Source, rereadable

# Browsers show a frame of 10 ms or less for 100 ms, and files are made to suit them.
_TOO_SHORT_MS, _STAND_IN_MS = 10, 100


def frames(source: Source, numbers: Iterable[int] | None = None) -> Iterator[tuple[Source, float]]:
    """Each whole frame, upright and in grey, with its seconds on show. `numbers` choose some, from 1.

    A still is one frame of 0 seconds. It stays a file, to be read as `send` reads it.
    """
    source = rereadable(source)
    with ExitStack() as stack:
        picture = stack.enter_context(open_picture(source, 1))
        image = picture.raster
        if image is None or not picture.animated:
            stack.close()
            yield source, 0.0
            return
        # An APNG may open with a picture that is only for viewers that cannot animate.
        for number in numbers or count(2 if image.info.get("default_image") else 1):
            if number <= image.tell():
                seek(image, number - 1, picture.name)
            with decoding(picture.name, "animation"):
                try:
                    image.seek(number - 1)
                except EOFError:
                    return
            frame = _merge(picture.read(None))
            duration = image.info.get("duration") or 0
            yield frame, (duration if duration > _TOO_SHORT_MS else _STAND_IN_MS) / 1000


def _merge(layers: Layers) -> Image.Image:
    return Image.merge("LA", (layers.grey, layers.alpha)) if layers.alpha else layers.grey
