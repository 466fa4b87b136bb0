"""All that is chosen of one source: its pages one by one, or its frames as an animation."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from PIL import Image

from inkdot_host.options import Options
from inkdot_host.picture._background import animation_ink
from inkdot_host.picture._load import Drawings, Source, frames, open_picture, pages
from inkdot_host.picture._pipeline import prepare
from inkdot_host.picture._stabiliser import Stabiliser
from inkdot_host.picture._trim import trim_alike
from inkdot_host.target import Target

Dots = Image.Image | list[Image.Image]  # a picture, or the frames of an animation


def series(
    name: str,
    source: Source,
    target: Target,
    options: Options,
    progress: Callable[[int, int], None] | None = None,
) -> Iterator[tuple[str, Dots, tuple[str, ...]]]:
    """The name, the dots and the warnings of each page, or of the animation. `progress` counts either.

    A page that was chosen from several has its number in its name, and so has every row of a template.
    """
    report = progress or (lambda done, total: None)
    chosen = list(pages(source, options))
    source, is_numbered, is_animation = chosen[0][0], False, False
    if options.page:
        with open_picture(source, 1) as picture:
            is_numbered = isinstance(source, Drawings) or picture.count_pages() > 1
            is_animation = picture.animated
    if is_animation and len(chosen) > 1:
        numbers = [each.page for _, each in chosen if isinstance(each.page, int)]
        made, warnings = [], dict[str, None]()
        for dots, own in _animation(source, None if options.page == "all" else numbers, target, options):
            made.append(dots)
            warnings |= dict.fromkeys(own)
            report(len(made), len(chosen))
        yield name, made, tuple(warnings)
        return
    for done, (_, each) in enumerate(chosen, 1):
        prepared = prepare(source, target, each)
        yield (
            f"{name}_{each.page}" if is_numbered else name,
            target.tagged(prepared.dots()),
            prepared.warnings,
        )
        report(done, len(chosen))


def _animation(
    source: Source, numbers: list[int] | None, target: Target, options: Options
) -> Iterator[tuple[Image.Image, tuple[str, ...]]]:
    """Frames with their delays, made as `play` makes them, but with no jump from the last to the first."""
    options, ink = trim_alike(source, replace(options, page=None)), animation_ink(source)
    stabiliser = Stabiliser(loop=True)
    for frame, seconds in frames(source, numbers):
        prepared = prepare(frame, target, options, live=True, ink=ink)
        dots = target.tagged(stabiliser.dots(prepared, prepared.grey).copy())
        dots.info["duration"] = round(seconds * 1000)
        yield dots, prepared.warnings
