from typing import Any

from inkdot_host.cli import _flags as flags
from inkdot_host.cli._destination import opened, send_pictures
from inkdot_host.cli._files import check_pictures


@flags.picture_flags()
def command(
    images: flags.Images,
    port: flags.Port = None,
    board: flags.Board = None,
    pin: flags.Pins = None,
    save: flags.Save = None,
    refresh: flags.Refresh = "auto",
    at: flags.At = None,
    baud: flags.Baud = None,
    data: flags.Data = None,
    join: flags.Join = False,
    copies: flags.Copies = 1,
    *,
    options: dict[str, Any],
) -> None:
    """Show or print pictures on a board."""
    from inkdot_host import connect

    corner = flags.parse_at(at)
    check_pictures(images, None if data else options.get("page"))
    with opened(connect, port, save, refresh, board=board, pin=pin, baud=baud) as device:
        send_pictures(
            device, images, data=data, join=join, copies=copies, at=corner, refresh=refresh, **options
        )
