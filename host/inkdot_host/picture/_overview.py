"""What helps to judge by eye: a source as a viewer shows it, how it lands, and where to look in its dots."""

import math
from dataclasses import replace
from typing import NamedTuple

from PIL import Image, ImageChops, ImageFilter, ImageOps

from inkdot_host.limits import Size
from inkdot_host.options import Options
from inkdot_host.picture._cache import cached
from inkdot_host.picture._load import Source, open_picture
from inkdot_host.picture._plan import make_plan, whole
from inkdot_host.picture._trim import trimmed
from inkdot_host.target import Target

_CELL = 8  # dots; how finely `detail_point` searches
_LINE_WEIGHT = 0.15
_GEOMETRY = ("page", "crop", "trim", "corners", "flip", "shear", "rotate", "fit")


class Overview(NamedTuple):
    image: Image.Image  # upright, in colour and with its transparency
    size: Size  # in the pixels that `crop` and `focus` count
    pages: int


class Placement(NamedTuple):
    size: Size  # of the result
    turn: float  # degrees clockwise
    tight: Size  # the size without margins, and with no enlarging unless `fit` asks for it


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


def placement(source: Source, target: Target, options: Options) -> Placement:
    """The size and the turn that `prepare` would give a picture, found without making it."""

    def find() -> Placement:
        with open_picture(source, options.page) as picture:
            shown, remaining = picture, replace(options, focus=None)
            if options.trim and not options.corners:
                shown, remaining = trimmed(picture, remaining)
            plan = make_plan(shown.size, picture.name, target, remaining)
        tight = min(plan.placed, whole(*plan.shaped)) if options.fit == "contain" else plan.placed
        return Placement(plan.canvas, plan.turn, tight)

    return cached(source, "placement", (target, *(getattr(options, name) for name in _GEOMETRY)), find)


def detail_point(dots: Image.Image, window: Size) -> tuple[int, int]:
    """The centre for a close-up: the middle, unless another window has over twice its detail."""
    grey = dots.convert("L")
    across, down = (
        ImageChops.difference(grey, grey.filter(ImageFilter.BoxBlur(radius))).reduce(_CELL)
        for radius in ((1, 0), (0, 1))
    )
    # Letters and halftones change both ways. Frames, rules and bars do not, and count for little.
    detail = Image.blend(ImageChops.darker(across, down), ImageChops.lighter(across, down), _LINE_WEIGHT)
    reach = [side / _CELL / 4 for side in window]  # its inner half, so that what counts is well inside
    margin = math.ceil(max(reach))  # of nothing, as a blur would repeat what lies on the edge
    busy = ImageOps.crop(ImageOps.expand(detail, margin).filter(ImageFilter.BoxBlur(reach)), margin)
    scores = busy.tobytes()
    if 2 * scores[busy.height // 2 * busy.width + busy.width // 2] >= max(scores):
        return dots.width // 2, dots.height // 2
    row, column = divmod(scores.index(max(scores)), busy.width)
    return column * _CELL, row * _CELL
