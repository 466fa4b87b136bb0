"""The steps from a source to dots, in order."""

from dataclasses import dataclass, replace
from typing import Any

from PIL import Image

from inkdot_host.errors import OptionError
from inkdot_host.halftone import board_method, choose, halftone
from inkdot_host.options import Options
from inkdot_host.picture import _auto
from inkdot_host.picture._fitting import Fitted, fit
from inkdot_host.picture._geometry import pixelate
from inkdot_host.picture._kept import stage
from inkdot_host.picture._load import Source
from inkdot_host.picture._tone import adjust, tone_table
from inkdot_host.target import Target, Tone

# What fitting and enhancing are not told, so that their results hold for any value of it.
_TONING = dict.fromkeys(("gamma", "brightness", "contrast", "auto_contrast"))
_HALFTONING = dict.fromkeys(("serpentine", "level", "passes", "seed", "matrix", "kernel"))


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
    method, _ = choose(named)
    if target.kind != "file" and options.levels > target.levels:
        raise OptionError(
            f"this device shows {target.levels} levels, not {options.levels}; leave out --levels"
        )
    automatic = options.enhance or (options.method == "auto" and named.method == _auto.METHOD)

    fitted, grey = _fit_and_enhance(source, target, options, automatic, live)
    cover, plan = fitted.cover, fitted.plan
    grey = adjust(pixelate(fitted.with_codes(grey), options.pixelate), cover, options)
    grey = grey.point(tone_table(_tone(method, target, options)))

    canvas = Image.new("L", plan.canvas, fitted.background)
    canvas.paste(grey, plan.offset, cover)
    return Prepared(canvas, named)


def _fit_and_enhance(
    source: Source, target: Target, options: Options, automatic: bool, live: bool
) -> tuple[Fitted, Image.Image]:
    unset: dict[str, Any] = _TONING | _HALFTONING
    # Enhancing only asks whether to leave the sharpening to the user.
    enhancing = replace(options, **unset, method="auto", sharpen=None if options.sharpen is None else 0)
    fitting = replace(enhancing, sharpen=None, levels=2)
    key = target, fitting, automatic, live
    fitted = stage(
        source, "fitted", key, lambda: fit(source, target, fitting, automatic=automatic, live=live)
    )
    if not automatic:
        return fitted, fitted.grey
    if live:
        return fitted, _auto.enhance_frame(fitted.grey, enhancing, reduced=max(fitted.plan.scale) < 1)
    tone = tone_table(target.tone)
    return fitted, stage(
        source, "enhanced", (target, enhancing), lambda: _auto.enhance(fitted, enhancing, tone)
    )


def _tone(method: str, target: Target, options: Options) -> Tone:
    """A device's tone says how its dots mix to a grey. With `threshold` it would only move the cut."""
    if options.gamma is not None:
        return Tone(gamma=options.gamma)
    return Tone() if method == "threshold" else target.tone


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
