import getpass
import sys
from collections.abc import Callable
from typing import Annotated

import typer

from inkdot_host.cli import _flags as flags
from inkdot_host.cli._arguments import Input, words
from inkdot_host.cli._terminal import printable, progress_bar, say
from inkdot_host.errors import OptionError


def command(
    image: Annotated[
        str | None, typer.Argument(metavar="[FILE]", help="An image for --micropython.", parser=Input)
    ] = None,
    board: flags.Board = None,
    port: Annotated[
        str | None,
        flags.named(
            "--port",
            "-p",
            metavar="PORT",
            help="A serial port, or a Pico's boot drive. Not needed with one board plugged in.",
        ),
    ] = None,
    pin: flags.Pins = None,
    micropython: Annotated[
        bool, typer.Option("--micropython", help="First install MicroPython, from FILE or micropython.org.")
    ] = False,
    program: Annotated[
        str | None,
        flags.named(
            "--program",
            metavar="FILE",
            help="Install it as main.py, with the modules it imports.",
            parser=Input,
        ),
    ] = None,
    to: Annotated[
        str | None, flags.named("--to", metavar="DIR", help="Write the files to a folder instead.")
    ] = None,
    wifi: Annotated[
        str | None,
        flags.named(
            "--wifi",
            metavar="SSID",
            help="Join this network, and pair. The password is asked for, or is INKDOT_WIFI_PASSWORD.",
            parser=words,
        ),
    ] = None,
    name: Annotated[
        str | None, flags.named("--name", metavar="NAME", help="The board's name, for --port wifi://NAME.")
    ] = None,
    country: Annotated[
        str | None,
        typer.Option(metavar="CODE", help="A Pico W's country, as in DE, for its Wi-Fi channels."),
    ] = None,
    fetch: Annotated[
        str | None, flags.named("--fetch", metavar="URL", help="Wake, show the picture at URL, and sleep.")
    ] = None,
    trmnl: Annotated[
        str | None,
        flags.named(
            "--trmnl",
            metavar="URL",
            help="The same from a TRMNL-style server. Its key is asked for, or is INKDOT_TRMNL_KEY.",
        ),
    ] = None,
    every: Annotated[
        str | None,
        typer.Option(
            metavar="TIME", help="The sleep between fetches: by default 15m, or the TRMNL server's."
        ),
    ] = None,
    ca: Annotated[
        str | None,
        flags.named(
            "--ca",
            metavar="FILE",
            help="Check HTTPS servers against this root certificate (PEM), in place of the public ones.",
            parser=Input,
        ),
    ] = None,
    insecure: Annotated[
        bool | None,
        typer.Option(
            help="Do not check HTTPS servers, so anyone on the way can pose as one.", show_default=False
        ),
    ] = None,
    all_modules: Annotated[
        bool | None,
        typer.Option("--all/--no-all", help="Install other boards' drivers too.", show_default=False),
    ] = None,
    forget: Annotated[
        bool, typer.Option("--forget", help="Drop the board's earlier settings, and bring the receiver back.")
    ] = False,
) -> None:
    """Install the firmware and a board's wiring.

    A board that was flashed before keeps all that you do not name, also a main.py of your own.
    Any other file of yours that is in the way is renamed.
    """
    from inkdot_host.install import flash

    if image is not None and not micropython:
        raise OptionError(f"'{image}' needs a flag: --micropython for an image, --program, or --board")
    offer = _offer if sys.stdin.isatty() and sys.stderr.isatty() else False
    with progress_bar("Flashing") as progress:
        done = flash(
            board,
            port,
            pins=flags.parse_pins(pin),
            to=to,
            wifi=wifi,
            password=_prompt("Wi-Fi password (empty if it has none, or to keep the board's): "),
            name=name,
            country=country,
            fetch=fetch,
            trmnl=trmnl,
            trmnl_key=_prompt("The device's API key (empty unless the server has it from elsewhere): "),
            every=every,
            ca=ca,
            insecure=insecure,
            micropython=micropython or offer if image is None else image,
            program=program,
            all_modules=all_modules,
            forget=forget,
            progress=progress,
            notify=say,
        )
    if to:
        outcome = f"; the board that gets them will be {done.wifi_port}" if done.wifi_port else ""
    elif done.own_program:
        outcome = "; the board has restarted with your main.py"
    elif done.wifi_port and done.address:
        outcome = f"; the board is at {done.address}, and ready for `host send --port {done.wifi_port}`"
    elif done.address:
        outcome = f"; the board joined as {done.address}, and fetches by itself from now on"
    else:
        outcome = "; the board answers, and is ready for `host send`"
    if done.has_picture:
        say('the display should now say "inkdot works" in a frame; if not, run `host check`')
    print(printable(f"wrote {done.written} files to {done.where}{outcome}"))


def _offer(reason: str) -> bool:
    print(
        printable(f"{reason}. Install MicroPython from micropython.org? [y/N] "),
        end="",
        file=sys.stderr,
        flush=True,
    )
    return sys.stdin.readline().strip().lower() in ("y", "yes")


def _prompt(question: str) -> Callable[[], str] | None:
    """A function that asks for a secret, if there is a terminal to ask at."""

    def ask() -> str:
        try:
            return getpass.getpass(question)
        except EOFError:
            raise KeyboardInterrupt from None

    return ask if sys.stdin.isatty() else None
