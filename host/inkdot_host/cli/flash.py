from typing import Annotated

from inkdot_host.cli import _flags as flags
from inkdot_host.cli._output import plain, progress_bar, say


def command(
    board: Annotated[str, flags.BOARD],
    port: flags.Port = None,
    pin: flags.Pins = None,
    to: Annotated[
        str | None, flags.place("--to", metavar="DIR", help="Write the files to a folder instead.")
    ] = None,
) -> None:
    """Install the firmware and a board's wiring.

    Your own files stay. One that is in the way, such as main.py, is renamed.
    """
    from inkdot_host.install import flash

    with progress_bar("Flashing") as progress:
        done = flash(board, port, pins=flags.parse_pins(pin), to=to, progress=progress, notify=say)
    outcome = "" if to else "; the board answers, and is ready for `host send`"
    print(plain(f"wrote {done.written} files to {done.where}{outcome}"))
