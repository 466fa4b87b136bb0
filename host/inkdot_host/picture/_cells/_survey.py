"""A first look at a picture, with Pillow alone, so that a photograph loads no other library."""

from dataclasses import replace
from typing import NamedTuple

from PIL import Image, ImageChops, ImageFilter

from inkdot_host.options import Options
from inkdot_host.picture._colour import Layers
from inkdot_host.picture._geometry import cut
from inkdot_host.picture._load import Picture
from inkdot_host.picture._plan import Plan, make_plan, whole
from inkdot_host.picture._tone import percentile
from inkdot_host.target import Target

# Cells are sought within these bounds on the longer side and the area.
LEAST_SIDE, _MOST_PIXELS = 800, 8_000_000
_MOST_DRAWN_DETAIL = 7  # pixels to a dot; it spares drawing an icon at 800 pixels
_LEAST_FLAT = 0.2  # the share of a drawn picture that lies in a few exact greys


class Cells(NamedTuple):
    """What to show in place of a picture's own layers, plan and options."""

    layers: Layers
    plan: Plan
    options: Options
    blocks: bool = False  # the layers have one pixel for each cell
    codes: Image.Image | None = None  # mode "LA", at the plan's `placed` size
    warnings: tuple[str, ...] = ()

    def showing(self, layers: Layers, size: list[int], name: str, target: Target) -> "Cells":
        """Other layers, which are cropped and turned already, at `size` in the middle of the target."""
        options = replace(self.options, fit="stretch", crop=None, focus=None, rotate=0, flip=None)
        plan = make_plan(layers.grey.size, name, replace(target, width=size[0], height=size[1]), options)
        canvas = target.width or size[0], target.height or size[1]
        return Cells(layers, replace(plan, canvas=canvas), options)


def by_cells(picture: Picture, plain: Cells, target: Target, detail: int) -> Cells | None:
    """What to show in place of `plain`, for a picture that holds codes or is pixel art.

    They are sought at `detail` pixels for each dot.
    """
    layers, plan = plain.layers, plain.plan
    made_to_size = picture.raster and plan.scale == (1, 1) and plan.placed == plan.canvas
    if made_to_size and not (layers.alpha or any(layers.grey.histogram()[1:255])):
        return None  # It is the target's dots already.
    left, top, right, bottom = plan.crop
    width, height = right - left, bottom - top
    least = min(LEAST_SIDE, _MOST_DRAWN_DETAIL * max(plan.canvas)) if picture.draw else LEAST_SIDE
    scale = max(detail * max(plan.scale), least / max(width, height))
    scale = min(scale, max((_MOST_PIXELS / width / height) ** 0.5, min(plan.scale)))
    if picture.draw:
        survey = picture.draw(whole(width * scale, height * scale), plan.crop)
    else:
        x, y = layers.grey.width / picture.size[0], layers.grey.height / picture.size[1]
        box, factor = (left * x, top * y, right * x, bottom * y), int(x / scale)
        survey = layers.map(lambda layer: cut(layer, box).reduce(factor) if factor > 1 else cut(layer, box))
    if is_photograph(survey, survey.grey.width / width / max(plan.scale)):
        return None
    from inkdot_host.picture._cells._art import draw_pixel_art
    from inkdot_host.picture._cells._codes import draw_codes

    return draw_codes(survey, plain, picture.name, target) or draw_pixel_art(survey, plain, picture, target)


def opaque(layers: Layers, ground: int = 255) -> Image.Image:
    """The grey on a ground. A shape that is all light would vanish on white, and is made dark."""
    grey, alpha = layers.grey, layers.alpha
    if alpha and ground == 255 and percentile(grey.histogram(alpha), 0.01) >= 192:
        grey = ImageChops.invert(grey)
    return Image.composite(grey, Image.new("L", grey.size, ground), alpha) if alpha else grey


def is_photograph(layers: Layers, pixels_per_dot: float = 1) -> bool:
    """Whether a picture has no flat greys, and no patch like a code at any scale."""
    grey, counts = layers.grey, [0] * 3 + layers.grey.histogram() + [0] * 3
    spikes = sum(max(0, counts[at] - max(counts[at - 3], counts[at + 3])) for at in range(3, 259))
    if layers.alpha or spikes > _LEAST_FLAT * sum(counts):
        return False
    # A code that can be shown has a dot for each module, and is seen at 1.5 pixels for each.
    grey = grey.reduce(max(1, min(int(pixels_per_dot / 1.5), max(grey.size) // LEAST_SIDE)))
    least = 12 if max(grey.size) > 128 else 7  # A tiny picture has few patches to score by chance.
    while min(grey.size) >= 16:
        # In a code every pixel is about equally far from the local mean, and no edge slants.
        contrast = ImageChops.difference(grey, grey.filter(ImageFilter.BoxBlur(2)))
        usual = _patches(contrast)
        uneven = _patches(ImageChops.difference(contrast, usual.resize(grey.size, Image.Resampling.NEAREST)))
        steps = (ImageChops.difference(grey, ImageChops.offset(grey, *step)) for step in ((1, 0), (0, 1)))
        slanting = _patches(ImageChops.darker(*steps)).point(lambda value: value / 2)
        if any(ImageChops.subtract(usual, ImageChops.add(uneven, slanting)).histogram()[least:]):
            return False
        grey = grey.reduce(2)
    return True


def _patches(layer: Image.Image) -> Image.Image:
    """The mean of 24 by 24 pixels, at every eighth."""
    return layer.reduce(8).filter(ImageFilter.BoxBlur(1))
