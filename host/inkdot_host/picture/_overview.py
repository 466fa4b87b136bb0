"""A source as a viewer would show it, before any option has touched it."""

from typing import NamedTuple

from PIL import Image

from inkdot_host.limits import Size
from inkdot_host.picture._load import Source, open_picture
from inkdot_host.picture._plan import whole


class Overview(NamedTuple):
    image: Image.Image  # upright, in colour and with its transparency
    size: Size  # in the pixels that `crop` and `focus` count
    pages: int


def overview(source: Source, page: int, longest: int) -> Overview:
    """A drawing is drawn `longest` pixels long, and any other picture is reduced to that."""
    with open_picture(source, page, colour=True) as picture:
        scale = longest / max(picture.size)
        size = whole(*(side * (scale if picture.draw else min(scale, 1)) for side in picture.size))
        layers = picture.read(size).map(lambda layer: layer.resize(size, reducing_gap=2))
        image = (layers.colour or layers.grey).convert("RGB")
        if layers.alpha:
            image.putalpha(layers.alpha)
        image.info = {}  # or a browser would turn it, and correct its colours, a second time
        return Overview(image, whole(*picture.size), picture.count_pages())
