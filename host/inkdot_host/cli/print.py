from typing import Annotated, Any

import typer

from inkdot_host.cli import _flags as flags
from inkdot_host.cli._output import progress_bar
from inkdot_host.cli._printer import Printer, opened_printer
from inkdot_host.errors import OptionError


@flags.picture_flags(without=("on_device", "levels"))
def command(
    images: Annotated[list[str], typer.Argument(metavar="IMAGE...", help="Picture files, or - for stdin.")],
    printer: Printer = None,
    port: Annotated[
        str | None,
        typer.Option(
            "--port", "-p", metavar="PORT", help="A serial port, /dev/usb/lp0, socket://HOST:9100, or `sim`."
        ),
    ] = None,
    output: Annotated[
        str | None,
        typer.Option("--output", "-o", metavar="FILE", help="Write the commands to a file, or - for stdout."),
    ] = None,
    save: flags.Save = None,
    width: Annotated[int | None, typer.Option(metavar="DOTS", help="The width of the print head.")] = None,
    command: Annotated[
        str | None,
        typer.Option(metavar="KIND", help="raster (GS v 0), columns (ESC *), graphics (GS ( L) or dc2."),
    ] = None,
    band_height: Annotated[
        int | None, typer.Option(metavar="ROWS", help="The most rows in one command.")
    ] = None,
    pacing: Annotated[str | None, typer.Option(metavar="HOW", help="time, busy, xonxoff or none.")] = None,
    baud: Annotated[int | None, typer.Option(metavar="RATE", help="As on the self-test page.")] = None,
    feed: Annotated[int | None, typer.Option(metavar="LINES", help="Blank lines after a picture.")] = None,
    cut: Annotated[str | None, typer.Option(metavar="HOW", help="partial, full or none.")] = None,
    heat: Annotated[
        str | None, typer.Option(metavar="DOTS,TIME,PAUSE", help="Panel printers: ESC 7, as in 11,120,40.")
    ] = None,
    density: Annotated[int | None, typer.Option(metavar="N", help="Panel printers: 0 to 31.")] = None,
    *,
    options: dict[str, Any],
) -> None:
    """Print pictures straight to an ESC/POS printer."""
    settings = {
        "width": width,
        "command": command,
        "band_height": band_height,
        "pacing": pacing,
        "baud": baud,
        "feed": feed,
        "cut": cut,
        "heat": None if heat is None else _numbers(heat),
        "density": density,
    }
    with opened_printer(port, printer, output, save, **settings) as opened:
        for image in images:
            with progress_bar(image) as progress:
                opened.send(image, progress=progress, **options)


def _numbers(heat: str) -> list[int]:
    try:
        return [int(number) for number in heat.replace(",", " ").split()]
    except ValueError:
        raise OptionError(f"--heat {heat}: give three numbers, as in --heat 11,120,40") from None
