from typing import Annotated, Any

import typer

from inkdot_host.cli import _flags as flags
from inkdot_host.cli._device import opened
from inkdot_host.cli._output import progress_bar


@flags.picture_flags()
def command(
    images: Annotated[list[str], typer.Argument(metavar="IMAGE...", help="Picture files, or - for stdin.")],
    port: flags.Port = None,
    board: flags.Board = None,
    pin: flags.Pins = None,
    save: flags.Save = None,
    refresh: flags.Refresh = "auto",
    *,
    options: dict[str, Any],
) -> None:
    """Show or print pictures on a board."""
    with opened(port, board, save, pin) as device:
        for image in images:
            with progress_bar(image) as progress:
                device.send(image, refresh=refresh, progress=progress, **options)
