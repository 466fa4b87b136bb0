"""Opening the printer that a command's flags name."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, Any

import typer

from inkdot_host.cli._device import check_save, show_glass

if TYPE_CHECKING:
    from inkdot_host import printing

Printer = Annotated[
    str | None,
    typer.Option(
        "--printer", metavar="NAME", help="generic-58, generic-80, csn-a2, tm-t20, tm-t88, or a TOML file."
    ),
]


@contextmanager
def opened_printer(
    port: str | None, printer: str | None, output: str | None, save: str | None, **settings: Any
) -> Iterator["printing.Printer"]:
    """The printer on `--port`, or its bytes in `-o`. A simulated one ends by saving or drawing its paper."""
    from inkdot_host.printing import open_printer

    check_save(port, save)
    with open_printer(port, printer=printer, output=output, **settings) as opened:
        yield opened
        if port == "sim":
            show_glass(opened.glass(), save)
