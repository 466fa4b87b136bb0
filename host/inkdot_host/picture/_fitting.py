"""From a source to grey at the size at which it is shown."""

from dataclasses import replace
from typing import NamedTuple

from PIL import Image

from inkdot_host.options import Options
from inkdot_host.picture import _auto
from inkdot_host.picture._background import flatten
from inkdot_host.picture._geometry import pixelate, place
from inkdot_host.picture._load import Source, open_picture
from inkdot_host.picture._plan import Plan, make_plan
from inkdot_host.target import Target


class Fitted(NamedTuple):
    grey: Image.Image  # at the plan's `placed` size
    cover: Image.Image | None  # masks the picture itself, where it has transparent parts
    background: int
    plan: Plan
    lossy: bool  # how it was stored


def fit(source: Source, target: Target, options: Options, *, automatic: bool, live: bool) -> Fitted:
    with open_picture(source, options.page) as picture:
        plan = make_plan(picture.size, picture.name, target, options)
        width, height = picture.size
        shown = max(1, round(width * plan.scale[0])), max(1, round(height * plan.scale[1]))
        # A named filter has to see the source's own pixels.
        layers = picture.read(picture.size if options.resample and picture.raster else shown)
    grey, background = flatten(layers, 0 if target.kind == "oled" else 255, invert=options.invert)

    # Icons and bar codes are enlarged as blocks.
    blocky = automatic and not (options.resample or plan.steps or live) and min(plan.scale) >= 2
    if blocky and _auto.is_black_and_white(grey):
        options = replace(options, resample="nearest")
    cover = layers.alpha or (Image.new("L", (1, 1), 255) if plan.steps else None)
    if cover:
        cover = pixelate(place(cover, picture.size, plan, options, 0), options.pixelate)
        cover = cover.point([0] + [255] * 255)
    grey = place(grey, picture.size, plan, options, background)
    lossy = getattr(picture.raster, "format", None) in _auto.LOSSY_FORMATS
    return Fitted(grey, cover, background, plan, lossy)
