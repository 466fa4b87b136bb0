from contextlib import suppress
from typing import Annotated, Any

import typer

from inkdot_host.cli import _flags as flags
from inkdot_host.cli._arguments import InputOrFolder
from inkdot_host.cli._destination import opened
from inkdot_host.cli._terminal import say
from inkdot_host.errors import OptionError


@flags.picture_flags(without=("page",))
def command(
    source: Annotated[
        str,
        typer.Argument(
            metavar="SOURCE",
            help="A GIF, APNG or WebP; a folder; or - for raw grey frames on stdin.",
            parser=InputOrFolder,
        ),
    ],
    port: flags.Port = None,
    board: flags.Board = None,
    pin: flags.Pins = None,
    save: flags.Save = None,
    refresh: flags.Refresh = "auto",
    watch: Annotated[bool, typer.Option("--watch", help="Show the file again whenever it changes.")] = False,
    loop: Annotated[bool, typer.Option("--loop", help="Start again at the end.")] = False,
    fps: Annotated[
        float | None, typer.Option(metavar="N", help="Frames a second, instead of the source's own timing.")
    ] = None,
    interval: Annotated[
        float | None,
        typer.Option(
            metavar="SECONDS", help="The least time between updates: 10 for slides, 180 on e-paper."
        ),
    ] = None,
    size: Annotated[
        str | None, typer.Option(metavar="WxH", help="The size of raw frames, if not the display's.")
    ] = None,
    baud: flags.Baud = None,
    *,
    options: dict[str, Any],
) -> None:
    """Play an animation, a slide show or live frames.

    Ctrl-C ends it.
    """
    from inkdot_host import connect, play

    timing: dict[str, Any] = {"watch": watch, "loop": loop, "fps": fps, "interval": interval}
    frame = None
    if given := flags.parse_size(size):
        width, height = given
        if not (width and height):
            raise OptionError(f"--size {size}: give both sides of the raw frames, as in 128x64")
        frame = width, height
    with (
        opened(connect, port, save, refresh, board=board, pin=pin, baud=baud) as device,
        suppress(KeyboardInterrupt),
    ):
        play(source, device, size=frame, refresh=refresh, notify=say, **timing, **options)
