"""The steps from a source to dots, in order."""

import os
from dataclasses import dataclass, replace
from typing import Any

from PIL import Image

from inkdot_host.errors import OptionError
from inkdot_host.halftone import board_method, check, halftone
from inkdot_host.options import Options, make_options
from inkdot_host.picture import _auto
from inkdot_host.picture._background import flatten
from inkdot_host.picture._geometry import pixelate, place
from inkdot_host.picture._load import Source, open_picture
from inkdot_host.picture._plan import make_plan
from inkdot_host.picture._targets import resolve_target
from inkdot_host.picture._tone import adjust, tone_table
from inkdot_host.target import Target, Tone


@dataclass(frozen=True)
class Prepared:
    grey: Image.Image  # mode "L", at the target's size
    options: Options  # with a named method in place of "auto"


def prepare(source: Source, target: Target, options: Options, *, live: bool = False) -> Prepared:
    """Load, fit and tone a picture for a target.

    With `live`, `auto` makes each grey depend only on the source at that place, so that the still parts
    of a moving picture stay still.
    """
    named = _name_method(options)
    check(named)
    if target.kind != "file" and options.levels > target.levels:
        raise OptionError(
            f"this device shows {target.levels} levels, not {options.levels}; leave out --levels"
        )
    automatic = options.method == "auto" and named.method == _auto.METHOD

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

    if automatic and live:
        grey = _auto.enhance_frame(grey, options, reduced=max(plan.scale) < 1)
    elif automatic:
        lossy = getattr(picture.raster, "format", None) in _auto.LOSSY_FORMATS
        grey = _auto.enhance(grey, cover, options, min(plan.scale), lossy=lossy)
    grey = adjust(pixelate(grey, options.pixelate), cover, options)
    grey = grey.point(tone_table(target.tone if options.gamma is None else Tone(gamma=options.gamma)))

    canvas = Image.new("L", plan.canvas, background)
    canvas.paste(grey, plan.offset, cover)
    return Prepared(canvas, named)


def _name_method(options: Options) -> Options:
    """Under `auto`, an option that only one kind of method has asks for that method."""
    if options.method != "auto":
        return options
    implied = {
        "matrix": options.matrix,
        "kernel": options.kernel,
        "threshold": options.level,
        "best": options.passes,
    }
    return replace(
        options, method=next((name for name, value in implied.items() if value is not None), _auto.METHOD)
    )


def render(source: Source, target: Target, options: Options) -> Image.Image:
    """The dots that the target would show."""
    prepared = prepare(source, target, options)
    if options.on_device:  # The dots are the same, provided that a board can make them at all.
        board_method(prepared.grey, prepared.options)
    return halftone(prepared.grey, prepared.options)


def convert(
    source: Source,
    *,
    board: str | os.PathLike[str] | None = None,
    size: tuple[int | None, int | None] | None = None,
    **options: Any,
) -> Image.Image:
    """The dots that `send` would show, as a picture of mode "1" ("L" with more than two levels).

    `source` is a path, bytes, a binary file, a Pillow image or an array. `board` is a name or a TOML file.
    In `size`, a side of None follows the picture; with neither, the picture keeps its size.
    The options are the command line's picture flags, as in `method="bayer8", auto_contrast=True`.
    """
    return render(source, resolve_target(board, size), make_options(**options))
