"""What the commands that open a page in the browser share."""

from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, Annotated

import typer

from inkdot_host.cli._terminal import say

if TYPE_CHECKING:
    from inkdot_host.web import Server

NoBrowser = Annotated[bool, typer.Option("--no-browser", help="Only print the page's URL.")]


def show_page(server: "Server", no_browser: bool, on_announced: Callable[[], object] = lambda: None) -> None:
    """Print its URL, open it, and serve until Ctrl-C."""
    import webbrowser

    with server, suppress(KeyboardInterrupt):
        print(server.url, flush=True)
        on_announced()
        opened = not no_browser and webbrowser.open(server.url)
        say("Ctrl-C ends the page" if opened else "open that URL in a browser; Ctrl-C ends the page")
        server.wait()
