from typing import Annotated, Any

import typer

from inkdot_host.cli import _flags as flags


@flags.picture_flags()
def command(
    image: Annotated[str, typer.Argument(metavar="IMAGE", help="A picture file, or - for stdin.")],
    output: Annotated[str, typer.Option("--output", "-o", metavar="FILE", help="The file to write.")],
    board: flags.Board = None,
    size: flags.Size = None,
    file_format: Annotated[
        str | None,
        typer.Option("--format", metavar="FORMAT", help="By default, the one that the file's name implies."),
    ] = None,
    layout: Annotated[
        str,
        typer.Option(metavar="HOW", help="Bytes in code or raw: horizontal, or vertical (SSD1306 pages)."),
    ] = "horizontal",
    name: Annotated[
        str | None, typer.Option("--name", metavar="NAME", help="The identifier in generated code.")
    ] = None,
    *,
    options: dict[str, Any],
) -> None:
    """Write what `send` would show, as a file or as code."""
    from inkdot_host import convert, export

    picture = convert(image, board=board, size=flags.parse_size(size), **options)
    export.save(picture, output, format=file_format, layout=layout, name=name, levels=options.get("levels"))
