"""The command line: a thin layer over the library, one module a command.

Each module has a function `command`, and imports the library inside it so that `--help` stays quick.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from inkdot_host import __version__
from inkdot_host.cli._output import say
from inkdot_host.errors import InkdotError, OptionError

# In the order of `--help`.
COMMANDS = (
    "send",
    "flash",
    "convert",
    "print",
    "play",
    "text",
    "font",
    "clear",
    "info",
    "ports",
    "boards",
    "sim",
    "compare",
    "calibrate",
)


def _print_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"inkdot {__version__}")  # here, `print` is the module of that command
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """1-bit pictures on OLEDs, e-paper and thermal printers."""


def _build(names: Sequence[str]) -> typer.Typer:
    app = typer.Typer(
        callback=_root,
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    for name in names:
        app.command(name)(import_module(f"{__name__}.{name}").command)
    return app


def main(arguments: Sequence[str] | None = None) -> None:
    """Run one command, and exit with 0, 1 after an error, 2 after wrong usage or 130 after Ctrl-C."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    try:
        _build(words[:1] if words and words[0] in COMMANDS else COMMANDS)(words)
    except InkdotError as error:
        say(f"error: {error}")
        sys.exit(2 if isinstance(error, OptionError) else 1)
