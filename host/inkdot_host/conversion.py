"""Pictures, words and codes for a board that need not be connected."""

import io
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from operator import length_hint
from pathlib import Path, PurePath
from typing import Any

from PIL import Image

from inkdot_host import picture
from inkdot_host.batch import filled
from inkdot_host.errors import OptionError, warn
from inkdot_host.files import protect_inputs, write_file
from inkdot_host.hardware import BoardLike, resolve_target
from inkdot_host.limits import MAX_PAPER_ROWS
from inkdot_host.options import Option, check_switch, check_text, make_options
from inkdot_host.picture import Source, prepare
from inkdot_host.target import Target


def convert(
    source: Source,
    *,
    board: BoardLike | None = None,
    size: tuple[int | None, int | None] | None = None,
    data: "picture.Data | None" = None,
    explain: str | os.PathLike[str] | None = None,
    **options: Any,
) -> Image.Image:
    """The dots that `send` would show, as a picture of mode "1" ("L" with more than two levels).

    `source` is a path, bytes, a binary file, a Pillow image or an array. `board` is a name or a TOML file.
    In `size`, a side of None follows the picture; with neither, the picture keeps its size.
    The options are the command line's picture flags, as in `method="bayer8", auto_contrast=True`.
    `data` is a CSV file or some dicts. The SVG `source` is filled from the row that `page` names.
    `explain` is a PNG file to write, which shows how `auto` labelled the picture.
    """
    if explain is not None and os.path.splitext(explain)[1].lower() != ".png":
        raise OptionError(f"--explain {explain}: the map is a PNG; end its name in .png")
    target = resolve_target(board, size)
    inputs = [source] if isinstance(source, str | os.PathLike) else []
    with protect_inputs(inputs, [explain] if explain else []):
        chosen = make_options(**options)
        if data is not None:
            source = picture.fill_template(source, data)
            warn(picture.check_codes([(source, chosen)], target))
        prepared = prepare(source, target, chosen)
    if explain:
        picture.explanation(prepared).save(png := io.BytesIO(), "PNG")
        write_file(explain, png.getvalue())
    warn(prepared.warnings)
    return target.tagged(prepared.dots())


def convert_all(
    sources: Source | Iterable[Source | tuple[str, Source]] | Mapping[str, Source],
    *,
    board: BoardLike | None = None,
    size: tuple[int | None, int | None] | None = None,
    data: "picture.Data | None" = None,
    progress: Callable[[int, int], None] | None = None,
    **options: Any,
) -> Iterator[tuple[str, "picture.Dots"]]:
    """The name and the dots of each picture, made as they are asked for, as by `save_all`.

    `sources` are what `convert` takes, and folders. Each is named after its file, unless it comes with a
    name, in a pair or a dictionary. Several pages are NAME_1, NAME_2 and so on. Several frames are one
    animation: a list of pictures, each with its delay in ms as `info["duration"]`.
    With `data`, a CSV file or some dicts, the one source is an SVG with a page for each row.
    `progress(done, total)` counts the sources, or the pages of a single one; `total` is 0 if it is unknown.
    """
    target, chosen = resolve_target(board, size), make_options(**options)
    listed, left_out = _listed(sources)
    warn(left_out)
    if data is not None:
        named = list(map(_with_name, listed))
        document = filled((source for _, source in named), data)
        listed, chosen = [(named[0][0], document)], replace(chosen, page=chosen.page or "all")
        warn(picture.check_codes(picture.pages(document, chosen), target))
    total = length_hint(listed)

    def each() -> Iterator[tuple[str, "picture.Dots"]]:
        for done, (stem, source) in enumerate(map(_with_name, listed), 1):
            for name, dots, warnings in picture.series(
                stem, source, target, chosen, progress if total == 1 else None
            ):
                warn(warnings)
                if isinstance(source, str | os.PathLike):  # so that `save_all` never writes over it
                    (dots[0] if isinstance(dots, list) else dots).info["source"] = os.fspath(source)
                yield name, dots
            if progress and total != 1:
                progress(done, total)

    return each()


def _listed(sources: Any) -> tuple[Iterable[Any], list[str]]:
    """The sources with each folder's pictures in its place, and warnings. What is lazy stays so."""
    is_file = isinstance(sources, str | bytes | bytearray | memoryview) or hasattr(sources, "read")
    if is_file or hasattr(sources, "__array__") or not isinstance(sources, Iterable):
        sources = [sources]
    if not isinstance(sources, list | tuple):
        return sources.items() if isinstance(sources, Mapping) else sources, []
    listed, warnings = [], []
    for source in sources:
        is_folder = isinstance(source, str | os.PathLike) and os.path.isdir(source)
        members, left_out = picture.pictures_in(Path(source)) if is_folder else ([source], [])
        listed += members
        warnings += left_out
    return listed, warnings


def _with_name(source: Any) -> tuple[str, Source]:
    if isinstance(source, tuple) and len(source) == 2:
        return str(source[0]), source[1]
    file = (
        source
        if isinstance(source, str | os.PathLike)
        else getattr(source, "filename", None) or getattr(source, "name", None)
    )
    return PurePath(file).stem if isinstance(file, str | os.PathLike) and file != "-" else "picture", source


def render_text(
    text: str,
    *,
    board: BoardLike | None = None,
    size: tuple[int | None, int | None] | None = None,
    target: Target | None = None,
    font: str | os.PathLike[str] | None = None,
    font_size: int | None = None,
    align: str | None = None,
    margin: int | None = None,
    rotate: int = 0,
    invert: bool = False,
) -> Image.Image:
    """Text as a picture of mode "1", as large as fits unless `font_size` is given.

    It is made for a `board`, a `size` (a height of None is paper) or a connected device's `target`,
    and is lit on an OLED and black elsewhere. A character that no font has gives a warning.
    """
    from inkdot_host.text import set_text

    target = _one_target(board, size, target)
    check_text(align=align)
    invert = check_switch("invert", invert)
    numbers = _whole(font_size=font_size, margin=margin, rotate=rotate)
    image, warnings = set_text(text, target, font=font, align=align, invert=invert, **numbers)
    warn(warnings)
    return target.tagged(image)


def render_code(
    text: str | bytes,
    *,
    kind: str = "qr",
    ecc: str | None = None,
    board: BoardLike | None = None,
    size: tuple[int | None, int | None] | None = None,
    target: Target | None = None,
    scale: int | None = None,
    margin: int | None = None,
    rotate: int = 0,
) -> Image.Image:
    """A QR code, Code 128 or EAN-13 as a picture of mode "1": black on white, as large as fits.

    It is made for a `board`, a `size` or a `target`, as in `render_text`. `ecc` is a QR code's level, M by
    default. `scale` is the dots to a module, and `margin` counts modules.
    """
    from inkdot_host.codes import draw_code

    target = _one_target(board, size, target)
    check_text(kind=kind, ecc=ecc)
    numbers = _whole(scale=scale, margin=margin, rotate=rotate)
    picture, warnings = draw_code(text, target, kind=kind, ecc=ecc, **numbers)
    warn(warnings)
    return target.tagged(picture)


def _whole(**numbers: int | None) -> dict[str, Any]:
    """The numbers as Python's own integers, since NumPy's small ones overflow."""
    whole = Option("", kind=int)
    return {name: None if value is None else whole.check(name, value) for name, value in numbers.items()}


def _one_target(
    board: BoardLike | None, size: tuple[int | None, int | None] | None, target: Target | None
) -> Target:
    if sum(choice is not None for choice in (board, size, target)) > 1:
        raise OptionError("give only one of a board, a size and a target")
    target = target or resolve_target(board, size)
    if max(target.width or 0, target.height or 0) > MAX_PAPER_ROWS:
        raise OptionError(f"each side of the size must be from 1 to {MAX_PAPER_ROWS} dots")
    return target
