"""The flags that several commands share."""

import functools
import inspect
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Annotated, Any

import typer

from inkdot_host.cli._arguments import Input, Output, words
from inkdot_host.errors import OptionError
from inkdot_host.options import PICTURE_OPTIONS, PRINTER_OPTIONS, Option, flag_of


def _not_empty(flag: typer.CallbackParam, value: str | None) -> str | None:
    """Refuse an empty value, or an unset shell variable would pass for a flag that was left out."""
    if value == "":
        raise OptionError(f"{flag.opts[0]} is empty; give it a value, or leave it out")
    return value


def _lower(value: str | None) -> str | None:
    return value and value.strip().lower()


def _refresh(value: str) -> str:
    from inkdot_host.target import check_refresh

    check_refresh(value := value.strip().lower())
    return value


def named(*names: str, metavar: str, help: str, parser: Callable[[str], str] = str) -> Any:
    """A flag that names a file, a port or a device. A file's `parser` is `Input` or `Output`."""
    return typer.Option(*names, metavar=metavar, help=help, parser=parser, callback=_not_empty)


def output(help: str) -> Any:
    return named("--output", "-o", metavar="FILE", help=help, parser=Output)


Image = Annotated[str, typer.Argument(metavar="IMAGE", help="A picture file, or - for stdin.", parser=Input)]
Images = Annotated[
    list[str], typer.Argument(metavar="IMAGE...", help="Picture files, or - for stdin.", parser=Input)
]
Printer = Annotated[
    str | None,
    named("--printer", metavar="NAME", help="A printer from the list below, or a TOML file.", parser=Input),
]
Port = Annotated[
    str | None,
    named(
        "--port",
        "-p",
        metavar="PORT",
        help="A serial port, wifi://NAME, a pySerial URL, or `sim`. Not needed with one board plugged in.",
    ),
]
BOARD = named(
    "--board", "-b", metavar="BOARD", help="A name from `host boards`, or a TOML file.", parser=Input
)
Board = Annotated[str | None, BOARD]
Pins = Annotated[
    list[str] | None, typer.Option("--pin", metavar="NAME=GPIO", help="Override a pin, as in sda=2.")
]
Baud = Annotated[
    int | None,
    typer.Option("--baud", metavar="RATE", help="For an ESP32 behind a USB bridge: the highest rate to try."),
]
Save = Annotated[
    str | None,
    named("--save", metavar="FILE", help="With the simulator: write what the display shows.", parser=Output),
]
Size = Annotated[
    str | None,
    typer.Option("--size", metavar="WxH", help="The size in dots, as in 128x64, or 384x for any height."),
]
Refresh = Annotated[
    str,
    typer.Option(
        "--refresh", metavar="KIND", callback=_refresh, help="For e-paper: auto, full, fast or partial."
    ),
]
At = Annotated[
    str | None,
    typer.Option("--at", metavar="X,Y", help="Put the picture's top left corner here, and leave the rest."),
]
Data = Annotated[
    str | None,
    named("--data", metavar="ROWS.csv", help="Fill an SVG's {{column}} from each row.", parser=Input),
]
Join = Annotated[bool, typer.Option("--join", help="On paper: print all as one piece, with one cut.")]
Copies = Annotated[int, typer.Option("--copies", metavar="N", help="On paper: print each so many times.")]
Format = Annotated[
    str | None,
    typer.Option(
        "--format",
        metavar="FORMAT",
        help="png, pbm, pgm, bmp, xbm, py, h, c or bin, if not the file's suffix.",
    ),
]
Layout = Annotated[
    str | None,
    typer.Option(
        "--layout",
        metavar="HOW",
        callback=_lower,
        help="Bytes in py, h, c or bin: horizontal (the default), or vertical (SSD1306 pages).",
    ),
]
Library = Annotated[
    str | None,
    typer.Option(
        "--library",
        metavar="LIBRARY",
        callback=_lower,
        help="adafruit-gfx or u8g2: write h, c or bin as that library draws it.",
    ),
]
Name = Annotated[
    str | None, typer.Option("--name", metavar="NAME", help="The identifier in generated code.", parser=words)
]


def parse_pins(pins: list[str] | None) -> dict[str, int]:
    found = {}
    for pin in pins or ():
        match = re.fullmatch(r"\s*(\w+)\s*=\s*(?:gp|gpio)?([0-9]{1,4})\s*", pin.lower())
        if not match:
            raise OptionError(f"--pin {pin}: give a name and a GPIO number, as in --pin sda=2")
        found[match[1]] = int(match[2])
    return found


def parse_at(at: str | None) -> tuple[int, int] | None:
    if at is None:
        return None
    match = re.fullmatch(r"\s*([0-9]{1,9})\s*,\s*([0-9]{1,9})\s*", at)
    if not match:
        raise OptionError(f"--at {at}: give two whole numbers from 0 up, as in --at 8,16")
    return int(match[1]), int(match[2])


def parse_size(size: str | None) -> tuple[int | None, int | None] | None:
    if size is None:
        return None
    side = r"\s*(0*[1-9][0-9]{0,8})?\s*"
    match = re.fullmatch(f"{side}[x×]{side}", size.lower())
    if not match or not match.lastindex:
        raise OptionError(f"--size {size}: give sides above 0, as in 128x64, or 384x for any height")
    width, height = (int(number) if number else None for number in match.groups())
    return width, height


_Command = Callable[..., None]


def picture_flags(*, without: Collection[str] = ()) -> Callable[[_Command], _Command]:
    """Give a command the picture flags. Those that the user sets reach it as the dict `options`."""
    return _gathered("options", {name: row for name, row in PICTURE_OPTIONS.items() if name not in without})


def printer_flags() -> Callable[[_Command], _Command]:
    """Give a command a printer's flags. Those that the user sets reach it as the dict `settings`."""
    return _gathered("settings", PRINTER_OPTIONS)


def _gathered(into: str, table: Mapping[str, Option]) -> Callable[[_Command], _Command]:
    def read(**values: Any) -> dict[str, Any]:
        given = {name: value for name, value in values.items() if value is not None and value is not False}
        return {name: table[name].parse(name, value) for name, value in given.items()}

    return grouped(into, [_parameter(name, option) for name, option in table.items()], read)


def grouped(
    into: str, flags: Sequence[inspect.Parameter], combine: Callable[..., object]
) -> Callable[[_Command], _Command]:
    """Put `flags` in the place of a command's parameter `into`, which gets what `combine` makes of them."""

    def decorate(command: _Command) -> _Command:
        @functools.wraps(command)
        def gather(**arguments: Any) -> None:
            values = {flag.name: arguments.pop(flag.name) for flag in flags}
            command(**arguments, **{into: combine(**values)})

        own = [p for p in inspect.signature(command).parameters.values() if p.name != into]
        parameters = [*own, *flags]
        vars(gather)["__signature__"] = inspect.Signature(parameters)
        gather.__annotations__ = {p.name: p.annotation for p in parameters}
        return gather

    return decorate


def _parameter(name: str, option: Option) -> inspect.Parameter:
    parser = Input if option.may_be_file else None
    flag = typer.Option(flag_of(name), metavar=option.metavar or None, help=option.help, parser=parser)
    is_switch = option.kind is bool
    annotation: Any = Annotated[bool if is_switch else str | None, flag]
    default = False if is_switch else None
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)
