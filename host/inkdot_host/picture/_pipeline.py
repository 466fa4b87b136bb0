"""The steps from a source to dots, in order."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from PIL import Image

from inkdot_host.halftone import board_method, choose, halftone
from inkdot_host.inks import device_inks
from inkdot_host.options import Options
from inkdot_host.picture import _auto
from inkdot_host.picture._cache import cached
from inkdot_host.picture._fitting import Fitted, fit
from inkdot_host.picture._geometry import pixelate
from inkdot_host.picture._load import Source
from inkdot_host.picture._tone import adjust, tone_table
from inkdot_host.target import Target, Tone

# What fitting and enhancing are not told, so that their results hold for any value of it.
_TONING = dict.fromkeys(("gamma", "brightness", "contrast", "auto_contrast"))
_HALFTONING = dict.fromkeys(("serpentine", "level", "passes", "seed", "matrix", "kernel"))


@dataclass(frozen=True)
class Prepared:
    """A picture that is ready to be halftoned."""

    grey: Image.Image  # mode "L", at the target's size
    options: Options  # with a named method in place of "auto"
    warnings: tuple[str, ...]
    labels: Callable[[], Image.Image] | None  # gives the `Label` of each dot, under `auto`

    def dots(self) -> Image.Image:
        """The dots that the target would show. They are made once."""
        return self._dots

    @cached_property
    def _dots(self) -> Image.Image:
        if self.options.on_device:  # They are the same, provided that a board can make them at all.
            board_method(self.grey, self.options)
        return halftone(self.grey, self.options)


def prepare(
    source: Source, target: Target, options: Options, *, live: bool = False, ink: int | None = None
) -> Prepared:
    """Load, fit and tone a picture for a target.

    With `live`, `auto` makes each grey depend only on the source at that place, so that the still parts
    of a moving picture stay still. `ink` is the animation's, from `animation_ink`.
    """
    named = _name_method(options)
    method, _ = choose(named)
    if options.levels > target.levels and not target.medium.has_any_levels:
        device_inks(options.levels, target.inks)
    automatic = options.enhance or (options.method == "auto" and named.method == _auto.METHOD)

    fitted, grey, labels = _fit_and_enhance(source, target, options, automatic, live, ink)
    cover, plan = fitted.cover, fitted.plan
    grey = adjust(pixelate(fitted.with_codes(grey), options.pixelate), cover, options)
    grey = grey.point(tone_table(_tone(method, target, options)))

    canvas = Image.new("L", plan.canvas, fitted.background)
    canvas.paste(grey, plan.offset, cover)
    return Prepared(canvas, named, fitted.warnings, partial(_on_canvas, labels, fitted) if labels else None)


def _on_canvas(labels: Image.Image, fitted: Fitted) -> Image.Image:
    canvas = Image.new("L", fitted.plan.canvas, _auto.Label.GROUND)
    canvas.paste(labels, fitted.plan.offset)
    if fitted.codes:
        canvas.paste(_auto.Label.CODE, fitted.plan.offset, fitted.codes.getchannel("A"))
    return canvas


def _fit_and_enhance(
    source: Source, target: Target, options: Options, automatic: bool, live: bool, ink: int | None
) -> tuple[Fitted, Image.Image, Image.Image | None]:
    unset: dict[str, Any] = _TONING | _HALFTONING
    # Enhancing only asks whether to leave the sharpening to the user.
    enhancing = replace(options, **unset, method="auto", sharpen=None if options.sharpen is None else 0)
    fitting = replace(enhancing, sharpen=None, levels=2)
    key = target, fitting, automatic, live
    fitted = cached(
        source, "fitted", key, lambda: fit(source, target, fitting, automatic=automatic, live=live, ink=ink)
    )
    if not automatic:
        return fitted, fitted.grey, None
    if live:
        # Only a frame whose pixels resampling has mixed already may mix them further.
        return (
            fitted,
            _auto.draw_frame(fitted.grey, sharpen=options.sharpen is None and max(fitted.plan.scale) < 1),
            None,
        )
    return fitted, *cached(source, "enhanced", (target, enhancing), lambda: _auto.enhance(fitted, enhancing))


def _tone(method: str, target: Target, options: Options) -> Tone:
    """The tone to apply. `threshold` mixes no greys, so the device's would only move its cut."""
    if options.gamma is not None:
        return Tone(gamma=options.gamma)
    return Tone() if method == "threshold" else target.tone


def _name_method(options: Options) -> Options:
    """The options with a named method. Under `auto`, an option that only one method has asks for that."""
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
