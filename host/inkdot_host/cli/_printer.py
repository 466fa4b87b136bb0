"""Opening the printer that a command's flags name."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, Any

from inkdot_host.cli._device import glass_viewer
from inkdot_host.cli._flags import place
from inkdot_host.cli._output import unused
from inkdot_host.errors import OptionError

if TYPE_CHECKING:
    from inkdot_host import printing

Printer = Annotated[
    str | None,
    place(
        "--printer",
        metavar="NAME",
        help="generic-58, generic-80, csn-a2, tm-t20, tm-t88, zpl-4in, tspl-4in, phomemo-m02, peripage-a6, "
        "cat-gb01, cat-gt01, cat-mx, or a TOML file.",
    ),
]


def check_either(board: object, printer: str | None, settings: dict[str, Any]) -> None:
    """For a command that serves both. `board` is any flag that only a board has."""
    if board and printer:
        raise OptionError("--printer is for a printer with no board; leave out --board and --pin")
    if settings and not printer:
        raise OptionError(f"--{min(settings).replace('_', '-')} is a printer's setting; add --printer NAME")


@contextmanager
def opened_printer(
    port: str | None,
    printer: str | None,
    output: str | None,
    save: str | None,
    settings: dict[str, Any],
) -> Iterator["printing.Printer"]:
    """The printer on `--port`, or its bytes in `-o`. A simulated one ends by saving or drawing its paper."""
    from inkdot_host.printing import open_printer

    show = glass_viewer(port, save)
    with open_printer(port, printer=printer, output=output, **settings) as opened:
        if output:
            unused("in a file", baud=settings.get("baud"), pacing=settings.get("pacing"))
        yield opened
        if port == "sim":
            show(opened.glass())
