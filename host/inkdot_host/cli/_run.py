import re
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, Annotated, Any

import typer

from inkdot_host.cli import _flags as flags
from inkdot_host.cli._arguments import Input, Output
from inkdot_host.cli._destination import glass_viewer
from inkdot_host.cli._page import NoBrowser, show_page
from inkdot_host.cli._terminal import say, warn_unused
from inkdot_host.errors import OptionError, ProgramError
from inkdot_host.signals import interrupt_on_termination

if TYPE_CHECKING:
    from inkdot_host.programs import Run


def command(
    program: Annotated[
        str, typer.Argument(metavar="PROGRAM", help="A .py file, or a folder with a main.py.", parser=Input)
    ],
    board: flags.Board = None,
    pin: flags.Pins = None,
    duration: Annotated[
        str | None,
        flags.named("--for", metavar="TIME", help="No page: simulate that long at once, as in 10s or 1h."),
    ] = None,
    press: Annotated[
        list[str] | None,
        typer.Option(
            "--press", metavar="GPIO@TIME", help="With --for: press a button for 100 ms, as in 15@2s."
        ),
    ] = None,
    save: Annotated[
        str | None,
        flags.named(
            "--save",
            metavar="FILE",
            help="With --for: write the last picture, or all to a .gif.",
            parser=Output,
        ),
    ] = None,
    port: Annotated[
        str | None, flags.named("--port", "-p", metavar="PORT", help="Run it on the real board there.")
    ] = None,
    no_browser: NoBrowser = False,
) -> None:
    """Run a MicroPython program on a simulated board, with a live page in your browser.

    The first line of output is the page's URL. Saving a file restarts the program, and Ctrl-C ends it.
    The program is not sandboxed: run only code that you trust.
    """
    is_real = port not in (None, "sim")
    if (press or save) and (is_real or not duration):
        cure = "leave out --port" if is_real else "add --for TIME"
        raise OptionError(f"{'--press' if press else '--save'} is for a simulated stretch of time; {cure}")
    if is_real or duration:
        warn_unused("without a page", no_browser=no_browser)
    wiring: dict[str, Any] = {"board": board, "pins": flags.parse_pins(pin)}
    try:
        with interrupt_on_termination():  # a program that is deep in a sum cannot end itself
            if is_real:
                from inkdot_host.programs import run_on_board

                with suppress(KeyboardInterrupt):
                    run_on_board(program, port, duration=duration, on_output=_write, **wiring)
            elif duration:
                _simulate(program, duration, save, presses=list(map(_parse_press, press or ())), **wiring)
            else:
                _open_page(program, no_browser, **wiring)
    except ProgramError as error:
        _say_lines(str(error))
        raise typer.Exit(1) from None


def _simulate(program: str, duration: str, save: str | None, **options: Any) -> None:
    from inkdot_host.programs import run_program

    keep = _saver(save)
    on_output = sys.stderr.write if save == "-" else _write
    try:
        run = run_program(program, duration, on_output=on_output, **options)
    except ProgramError as error:
        if save and error.run.frames:
            keep(error.run)
        raise
    if not run.frames:
        say("warning: the display showed nothing in that time; make --for longer, or check --board")
    if save or sys.stdout.isatty():  # a pipe gets only the program's own output
        keep(run)
    if run.refreshes:
        say("{full} full, {fast} fast and {partial} partial refreshes".format_map(run.refreshes))


def _saver(path: str | None) -> Callable[["Run"], None]:
    """What writes the file, or draws the last picture here. An unwritable file is refused at once."""
    if path and path.lower().endswith(".gif"):
        from inkdot_host.files import check_writable

        check_writable(path)
        return lambda run: run.save_animation(path)
    view = glass_viewer("sim", path)
    return lambda run: view(run.glass())


def _open_page(program: str, no_browser: bool, **wiring: Any) -> None:
    from inkdot_host.web import run_page

    announced = threading.Event()

    def write(text: str) -> None:
        announced.wait(1)  # the URL comes first
        with suppress(OSError):  # whoever read only the URL has closed the pipe
            _write(text)

    show_page(run_page(program, on_output=write, notify=_say_lines, **wiring), no_browser, announced.set)


def _parse_press(typed: str) -> tuple[int, str]:
    if not (match := re.fullmatch(r"\s*(?:gp|gpio)?([0-9]{1,3})\s*@(.+)", typed.lower())):
        raise OptionError(f"--press {typed}: give a GPIO and a time, as in --press 15@2s")
    return int(match[1]), match[2]


def _write(text: str) -> None:
    print(text, end="", flush=True)


def _say_lines(text: str) -> None:
    for line in text.splitlines():
        say(line)
