from typing import Annotated, Any

import typer

from inkdot_host.cli import _flags as flags
from inkdot_host.cli._device import glass_viewer, opened
from inkdot_host.cli._output import progress_bar
from inkdot_host.cli._paths import PictureFile, read_words
from inkdot_host.cli._printer import Printer, check_either, opened_printer
from inkdot_host.errors import OptionError


@flags.printer_flags()
def command(
    words: Annotated[
        list[str] | None,
        typer.Argument(metavar="WORDS", help="The text, or - for stdin.", show_default=False),
    ] = None,
    file: Annotated[
        str | None, flags.place("--file", metavar="FILE", help="Take the text from a file.")
    ] = None,
    font: Annotated[
        str | None,
        flags.place(
            "--font", metavar="FONT", help="A file, an installed font, sans, serif, mono or built-in."
        ),
    ] = None,
    font_size: Annotated[
        int | None, typer.Option(metavar="DOTS", help="By default, the largest that fits.")
    ] = None,
    align: Annotated[str | None, typer.Option(metavar="HOW", help="left, center or right.")] = None,
    margin: Annotated[int | None, typer.Option(metavar="DOTS", help="The least space on each side.")] = None,
    rotate: Annotated[int, typer.Option(metavar="DEGREES", help="Turn clockwise: 90, 180 or 270.")] = 0,
    invert: Annotated[bool, typer.Option("--invert", help="Swap black and white.")] = False,
    port: flags.Port = None,
    board: flags.Board = None,
    pin: flags.Pins = None,
    save: flags.Save = None,
    refresh: flags.Refresh = "auto",
    printer: Printer = None,
    output: Annotated[str | None, flags.output("Write a file instead, or - for stdout.")] = None,
    size: flags.Size = None,
    file_format: flags.Format = None,
    layout: flags.Layout = None,
    name: flags.Name = None,
    *,
    settings: dict[str, Any],
) -> None:
    """Show or print words, wrapped and sized to fit."""
    from inkdot_host import render_text

    if bool(words) == (file is not None):
        raise OptionError("give either the words, or - for stdin, or --file FILE")
    if output and port:
        raise OptionError("give either --port or -o, not both")
    check_either(board or pin, printer, settings)
    if size and (board or printer or not output):
        raise OptionError("--size goes with -o alone, as a board or printer has a size of its own")
    if (file_format or layout or name) and (printer or not output):
        raise OptionError("--format, --layout and --name describe a picture file; give -o, and no --printer")
    inputs = file, font, board, printer
    glass_viewer(port, save, inputs)  # to refuse a wrong --save before the words are typed
    text = read_words(file or "-") if not words or words == ["-"] else " ".join(words)
    style: dict[str, Any] = {"font": font, "font_size": font_size, "align": align, "margin": margin}
    style |= {"rotate": rotate, "invert": invert}

    if printer:
        connection = opened_printer(port, printer, output, save, settings, inputs)
        with connection as paper, progress_bar("text") as progress:
            paper.send(render_text(text, target=paper.target, **style), method="threshold", progress=progress)
    elif output:
        picture_file = PictureFile(output, inputs, format=file_format, layout=layout, name=name)
        picture_file.write(render_text(text, board=board, size=flags.parse_size(size), **style))
    else:
        with opened(port, board, pin, save) as device, progress_bar("text") as progress:
            picture = render_text(text, target=device.target, **style)
            device.send(picture, method="threshold", refresh=refresh, progress=progress)
