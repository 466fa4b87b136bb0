"""From a source to grey at the size at which it is shown."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from PIL import Image, ImageChops

from inkdot_host.options import Options
from inkdot_host.picture._background import on_background
from inkdot_host.picture._cells import Cells, by_cells
from inkdot_host.picture._code_boxes import draw_code_boxes
from inkdot_host.picture._colour import Layers
from inkdot_host.picture._geometry import pixelate, place
from inkdot_host.picture._load import Picture, Source, omissions, open_picture
from inkdot_host.picture._plan import Plan, focus_warnings, make_plan, whole
from inkdot_host.picture._trim import trimmed
from inkdot_host.target import Target

# A JPEG is decoded at no more than it needs, which on a small panel could lose its cells.
_LEAST_READ = 300
_SMALL = 500  # dots across
_MOST_DRAWN = 16_000_000  # pixels of an SVG or a PDF that is drawn finer than its dots


class Fitted(NamedTuple):
    """A picture at the size at which it is shown, before any change of tone."""

    grey: Image.Image  # at the plan's `placed` size
    cover: Image.Image | None  # masks the picture itself, where it has transparent parts
    background: int
    plan: Plan
    lossy: bool  # how it was stored
    source: Layers  # on its background, at the resolution at which it was read
    # Does what made `grey` to another layer like those, given the grey of its border.
    place: Callable[[Image.Image, int], Image.Image]
    blocks: bool  # `source` is pixel art, at one pixel for each cell
    in_detail: Callable[[], Image.Image]  # `grey` in colour, with the source's pixels, up to three to a dot
    codes: Image.Image | None  # mode "LA": bar codes and matrix codes in whole dots, to lie over `grey`
    warnings: tuple[str, ...]

    def with_codes(self, grey: Image.Image) -> Image.Image:
        """A changed `grey` with its codes as they have to be."""
        return (
            Image.composite(self.codes.getchannel("L"), grey, self.codes.getchannel("A"))
            if self.codes
            else grey
        )


def fit(
    source: Source, target: Target, options: Options, *, automatic: bool, live: bool, ink: int | None = None
) -> Fitted:
    still = automatic and not live
    warnings = []
    with open_picture(source, options.page, colour=still, ink=target.ink) as picture:
        if options.trim and options.corners:
            warnings.append("--trim does nothing with --corners, which say where the picture ends")
        elif options.trim:
            picture, options = trimmed(picture, options)
        plan = make_plan(picture.size, picture.name, target, options)
        # The frames of a moving picture must all keep one scale.
        moving = live and isinstance(source, Image.Image)
        celled = automatic and not moving and picture.codes is None and _can_scale(plan, target, options)
        shown = whole(picture.size[0] * plan.scale[0], picture.size[1] * plan.scale[1])
        if celled and picture.raster and max(shown) < _LEAST_READ:
            shown = 2 * shown[0], 2 * shown[1]
        zoom = 3 if plan.placed[0] <= _SMALL else 2  # the pixels to a dot at which `auto` tells things apart
        is_label = _is_label(picture, plan)
        if still and picture.draw and not is_label:
            finer = max(1, min(zoom, math.isqrt(_MOST_DRAWN // math.prod(shown))))
            shown = finer * shown[0], finer * shown[1]
        if still and picture.scan_scale:  # Enlarged, the flecks of its compression would pass for marks.
            shown = min(shown, whole(*(side * picture.scan_scale for side in picture.size)))
        # A named filter has to see the source's own pixels.
        layers = picture.read(None if options.resample and picture.raster else shown)
        plain = Cells(layers, plan, options, codes=draw_code_boxes(picture, plan, options))
        cells = by_cells(picture, plain, target, 2 if is_label else 3) if celled else None
        warnings += [*focus_warnings(plan, options), *omissions(picture, options.page)]
    layers, plan, options, blocks, codes, code_warnings = cells or plain
    warnings += code_warnings
    layers, background = on_background(
        layers, target.medium.background, invert=options.invert, automatic=still, ink=ink
    )

    # An icon in black and white is enlarged as blocks too, if not as even ones.
    enlarged = automatic and not (options.resample or plan.steps or moving) and min(plan.scale) >= 2
    if blocks or (enlarged and not any(layers.grey.histogram()[1:255])):
        options = replace(options, resample="nearest")

    def placed(layer: Image.Image, border: int) -> Image.Image:
        return place(layer, plan, options, border, options.resample)

    def in_detail() -> Image.Image:
        own = (
            layers.grey.width / plan.source[0] / plan.scale[0],
            layers.grey.height / plan.source[1] / plan.scale[1],
        )
        factor = 1 if blocks else min(own) if max(own) < 1.4 * zoom else min(zoom, *own)
        scale = plan.scale[0] * factor, plan.scale[1] * factor
        larger = replace(plan, placed=whole(*(side * factor for side in plan.placed)), scale=scale)
        layer = layers.colour or layers.grey
        if not plan.steps:
            return place(layer, larger, options, background, "nearest" if blocks else "box")
        return Image.merge(
            layer.mode, [place(each, larger, options, background, "bilinear") for each in layer.split()]
        )

    cover = layers.alpha or (Image.new("L", (1, 1), 255) if plan.steps else None)
    if cover:
        cover = pixelate(placed(cover, 0), options.pixelate)
        cover = cover.point([0] + [255] * 255)
        cover = ImageChops.lighter(cover, codes.getchannel("A")) if codes else cover
    grey = placed(layers.grey, background)
    return Fitted(
        grey,
        cover,
        background,
        plan,
        picture.lossy or bool(picture.scan_scale),
        layers,
        placed,
        blocks,
        in_detail,
        codes,
        tuple(warnings),
    )


def _is_label(picture: Picture, plan: Plan) -> bool:
    """Whether it is a template, or a PDF at about its true size on a printer, and has many dots.

    Its details are then no finer than those, and drawing it finer would take four times as long.
    """
    is_true_size = picture.format == "PDF" and min(plan.scale) >= 2  # dots to a point
    return plan.placed[0] > _SMALL and (is_true_size or picture.codes is not None)


def _can_scale(plan: Plan, target: Target, options: Options) -> bool:
    """Whether the scaling is ours to choose, and leaves cells square to the dots."""
    scaled = bool(target.width or target.height) and options.fit != "none"
    return scaled and not (options.resample or plan.steps or options.pixelate > 1)
