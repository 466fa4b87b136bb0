import os
import shutil
import sys
from typing import Annotated

import typer

from inkdot_host.cli import _flags as flags
from inkdot_host.cli._arguments import Input
from inkdot_host.cli._page import NoBrowser, show_page


def command(
    image: Annotated[
        str | None, typer.Argument(metavar="[IMAGE]", help="A picture to begin with.", parser=Input)
    ] = None,
    board: flags.Board = None,
    printer: flags.Printer = None,
    port: Annotated[
        str | None,
        flags.named(
            "--port", "-p", metavar="PORT", help="The port to begin with. For a printer, give --printer too."
        ),
    ] = None,
    no_browser: NoBrowser = False,
) -> None:
    """Tune a picture by eye, on a page in your browser.

    The first line of output is the page's URL. Ctrl-C ends it.
    """
    from inkdot_host.web import preview

    show_page(preview(image, board=board, printer=printer, port=port, command=_as_typed()), no_browser)


def _as_typed() -> list[str]:
    """The words that started this program, in a form that works from any folder."""
    if os.path.basename(sys.argv[0]) == "__main__.py":
        return [_findable(sys.orig_argv[0]), "-m", "inkdot_host"]
    return [_findable(sys.argv[0])]


def _findable(program: str) -> str:
    """Its bare name if the PATH leads there, and else its whole path."""
    folder, name = os.path.split(program)
    found = shutil.which(name)
    if found and (not folder or os.path.samefile(folder, os.path.dirname(found) or ".")):
        return name
    return os.path.abspath(program)
