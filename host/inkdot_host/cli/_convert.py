import os
from pathlib import PurePath
from typing import TYPE_CHECKING, Annotated, Any

import typer

from inkdot_host.cli import _flags as flags
from inkdot_host.cli._arguments import Input, Output
from inkdot_host.cli._files import PictureFile, check_pictures
from inkdot_host.cli._terminal import progress_bar, warn_unused
from inkdot_host.errors import OptionError

if TYPE_CHECKING:
    from inkdot_host.picture import Source


@flags.picture_flags()
def command(
    images: Annotated[
        list[str],
        typer.Argument(metavar="IMAGE...", help="Picture files, folders, or - for stdin.", parser=Input),
    ],
    output: Annotated[str, flags.output("The file to write, a folder, or - for stdout.")],
    board: flags.Board = None,
    size: flags.Size = None,
    file_format: flags.Format = None,
    layout: flags.Layout = None,
    library: flags.Library = None,
    name: flags.Name = None,
    data: flags.Data = None,
    explain: Annotated[
        str | None,
        flags.named(
            "--explain",
            metavar="FILE.png",
            help="Also write a map of how `auto` labels the picture.",
            parser=Output,
        ),
    ] = None,
    *,
    options: dict[str, Any],
) -> None:
    """Write what `send` would show, as files or as code."""
    from inkdot_host import convert, convert_all
    from inkdot_host.export import is_folder

    if explain and os.path.realpath(explain) == os.path.realpath(output):
        raise OptionError(f"-o and --explain both name {output}; give each a file of its own")
    sources, is_single = _sources(images, options.get("page"), data)
    # One picture goes into a folder only if that is plain: a name with no suffix may be a slip.
    to_folder = output != "-" and is_folder(output) and not (is_single and _is_new_name(output))
    is_single &= not to_folder
    if explain and not is_single:
        raise OptionError("--explain maps one picture; give one, and a file for -o")
    if is_single and name:  # as when a wildcard matches one file
        name = name.replace("{}", PurePath(images[0]).stem)
    file = PictureFile(
        output, format=file_format, layout=layout, library=library, name=name, to_folder=to_folder
    )
    chosen = {"board": board, "size": flags.parse_size(size), "data": data, **options}
    if is_single:
        file.write(convert(sources[0], explain=explain, **chosen), options.get("levels"))
    else:
        is_renamed = name and "{}" not in name and len(images) == 1 and not os.path.isdir(images[0])
        if to_folder and name and "{}" not in name and not is_renamed:
            warn_unused("in a folder, unless it has {} for each picture's own", name=name)
        with progress_bar(output) as progress:
            pictures = convert_all(
                {name: sources[0]} if name and is_renamed else sources, progress=progress, **chosen
            )
            file.write_all(pictures, options.get("levels"))
    if not (board or size):
        warn_unused("without --board or --size", fit=options.get("fit"))


def _is_new_name(path: str) -> bool:
    return bool(os.path.basename(path)) and not os.path.exists(path)


def _sources(images: list[str], page: Any, data: str | None) -> "tuple[list[Source], bool]":
    """What to convert, and whether that is a single picture."""
    from inkdot_host.options import Options
    from inkdot_host.picture import pages

    if data:
        return [*images], len(images) == 1 and isinstance(Options(page=page).page, int)
    if len(images) > 1 or os.path.isdir(images[0]):
        check_pictures(images, page)
        return [*images], False
    chosen = list(pages(images[0], Options(page=page)))  # whose source reads again, even from a pipe
    return [chosen[0][0]], len(chosen) == 1
