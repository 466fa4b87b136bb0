"""The steps from a source to dots, in order."""

import io
import os
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from PIL import Image, ImageOps, ImageSequence

from inkdot_host.errors import PictureError
from inkdot_host.options import Options
from inkdot_host.target import Target

Source = Any


@dataclass(frozen=True)
class Prepared:
    grey: Image.Image
    options: Options


def _open(source: Source) -> Image.Image:
    if isinstance(source, Image.Image):
        return source
    if hasattr(source, "__array_interface__"):
        return Image.fromarray(source)
    if source == "-":
        source = sys.stdin.buffer.read()
    try:
        return Image.open(io.BytesIO(source) if isinstance(source, bytes) else source)
    except OSError as error:
        raise PictureError(f"cannot read {source}: {error.strerror or 'not a picture'}") from None


def prepare(source: Source, target: Target, options: Options, *, live: bool = False) -> Prepared:
    """Load, fit and tone a picture for a target."""
    background = 0 if target.kind == "oled" else 255
    picture = ImageOps.exif_transpose(_open(source)).convert("LA")
    grey = Image.new("L", picture.size, background)
    grey.paste(picture.getchannel("L"), mask=picture.getchannel("A"))
    grey = grey.rotate(-options.rotate, expand=True, fillcolor=background)
    if target.width:
        height = target.height or max(1, round(grey.height * target.width / grey.width))
        grey = ImageOps.pad(grey, (target.width, height), Image.Resampling.LANCZOS, color=background)
    if options.invert:
        grey = ImageOps.invert(grey)
    gamma = options.gamma or target.tone.gamma
    grey = grey.point([round(255 * (value / 255) ** gamma) for value in range(256)])
    return Prepared(grey, replace(options, method="floyd-steinberg") if options.method == "auto" else options)


def render(source: Source, target: Target, options: Options) -> Image.Image:
    """The dots that the target would show."""
    from inkdot_host.halftone import halftone

    prepared = prepare(source, target, options)
    return halftone(prepared.grey, prepared.options)


def frames(source: Source, target: Target) -> Iterator[tuple[Image.Image, float]]:
    """Each frame of an animation, with its time on show in seconds."""
    for frame in ImageSequence.Iterator(_open(source)):
        yield frame.convert("RGBA"), frame.info.get("duration", 0) / 1000


def convert(
    source: Source,
    *,
    board: str | os.PathLike[str] | None = None,
    size: tuple[int, int] | None = None,
    **options: Any,
) -> Image.Image:
    """The dots that `send` would show on a board, or at a size."""
    target = Target(width=size[0], height=size[1]) if size else Target()
    if board is not None:
        from inkdot_host.boards import load_board

        target = load_board(board).target
    return render(source, target, Options(**options))
