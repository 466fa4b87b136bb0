"""The flags that several commands share."""

import functools
import inspect
import re
from collections.abc import Callable, Collection
from typing import Annotated, Any

import typer

from inkdot_host.errors import OptionError


def _not_empty(flag: typer.CallbackParam, value: str | None) -> str | None:
    """An unset shell variable must not pass for a flag that was left out."""
    if value == "":
        raise OptionError(f"{flag.opts[0]} is empty; give it a value, or leave it out")
    return value


def _lower(value: str | None) -> str | None:
    return value and value.strip().lower()


def _refresh(value: str) -> str | None:
    from inkdot_host.link.protocol import REFRESHES

    if _lower(value) not in REFRESHES:
        raise OptionError(f"--refresh {value}: give {', '.join(REFRESHES[:-1])} or {REFRESHES[-1]}")
    return _lower(value)


def place(*names: str, metavar: str, help: str) -> Any:
    """A flag that names a file, a port or a device."""
    return typer.Option(*names, metavar=metavar, help=help, callback=_not_empty)


def output(help: str) -> Any:
    return place("--output", "-o", metavar="FILE", help=help)


Image = Annotated[str, typer.Argument(metavar="IMAGE", help="A picture file, or - for stdin.")]
Images = Annotated[list[str], typer.Argument(metavar="IMAGE...", help="Picture files, or - for stdin.")]
Port = Annotated[
    str | None,
    place(
        "--port",
        "-p",
        metavar="PORT",
        help="A serial port, a pySerial URL, or `sim`. Not needed with one board plugged in.",
    ),
]
BOARD = place("--board", "-b", metavar="BOARD", help="A name from `host boards`, or a TOML file.")
Board = Annotated[str | None, BOARD]
Pins = Annotated[
    list[str] | None, typer.Option("--pin", metavar="NAME=GPIO", help="Override a pin, as in sda=2.")
]
Save = Annotated[
    str | None, place("--save", metavar="FILE", help="With the simulator: write what the glass shows.")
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
Format = Annotated[
    str | None,
    typer.Option(
        "--format", metavar="FORMAT", help="png, pbm, pgm, bmp, xbm, py, h or bin, if not the file's suffix."
    ),
]
Layout = Annotated[
    str | None,
    typer.Option(
        "--layout",
        metavar="HOW",
        callback=_lower,
        help="Bytes in py, h or bin: horizontal (the default), or vertical (SSD1306 pages).",
    ),
]
Name = Annotated[str | None, typer.Option("--name", metavar="NAME", help="The identifier in generated code.")]


def parse_pins(pins: list[str] | None) -> dict[str, int]:
    found = {}
    for pin in pins or ():
        match = re.fullmatch(r"\s*(\w+)\s*=\s*(?:gp|gpio)?([0-9]{1,4})\s*", pin.lower())
        if not match:
            raise OptionError(f"--pin {pin}: give a name and a GPIO number, as in --pin sda=2")
        found[match[1]] = int(match[2])
    return found


def parse_size(size: str | None) -> tuple[int | None, int | None] | None:
    if size is None:
        return None
    side = r"\s*(0*[1-9][0-9]{0,8})?\s*"
    match = re.fullmatch(f"{side}[x×]{side}", size.lower())
    if not match or not match.lastindex:
        raise OptionError(f"--size {size}: give sides above 0, as in 128x64, or 384x for any height")
    width, height = (int(number) if number else None for number in match.groups())
    return width, height


# Flag: its type, its value's name, its help.
_Table = dict[str, tuple[type, str | None, str]]

# The defaults are those of `Options`.
_PICTURE_FLAGS: _Table = {
    "method": (str, "NAME", "How to halftone: auto (the default), best, floyd-steinberg, bayer8, ..."),
    "on_device": (bool, None, "Send grey rows, and let the board halftone them."),
    "fit": (str, "HOW", "contain (the default), cover, stretch or none."),
    "rotate": (float, "DEGREES", "Turn clockwise."),
    "flip": (str, "HOW", "horizontal, vertical or both."),
    "crop": (str, "X,Y,W,H", "Use only this part of the source."),
    "shear": (str, "X,Y", "Slant: x per y, and y per x."),
    "corners": (str, "X,Y,...", "Four-corner distortion: eight numbers, clockwise from the top left."),
    "resample": (str, "FILTER", "nearest, bilinear, bicubic, bspline, lanczos or gaussian."),
    "pixelate": (int, "N", "Make blocks of N by N dots."),
    "page": (int, "N", "The page of a PDF or TIFF, or the frame of an animation."),
    "invert": (bool, None, "Swap black and white."),
    "gamma": (float, "G", "Raise grey to this power, instead of the board's own tone."),
    "brightness": (float, "B", "From -1 to 1; 0 changes nothing."),
    "contrast": (float, "C", "A factor; 1 changes nothing."),
    "auto_contrast": (bool, None, "Stretch the greys from black to white."),
    "sharpen": (float, "S", "From 0 to below 1."),
    "serpentine": (bool, None, "Diffuse every second row from right to left."),
    "level": (int, "GREY", "Where `threshold` cuts."),
    "levels": (int, "N", "How many greys come out."),
    "passes": (int, "N", "The most passes that a search makes."),
    "seed": (int, "N", "For whatever is random."),
    "matrix": (str, "ROWS", "Your own threshold matrix, as in '0 2/3 1', or a file."),
    "kernel": (str, "ROWS", "Your own diffusion kernel, as in '0 * 7/3 5 1', or a file."),
}
# The defaults are the profile's.
_PRINTER_FLAGS: _Table = {
    "width": (int, "DOTS", "The width of the print head."),
    "command": (str, "KIND", "raster (GS v 0), columns (ESC *), graphics (GS ( L) or dc2."),
    "band_height": (int, "ROWS", "The most rows in one printer command."),
    "pacing": (str, "HOW", "time, busy, xonxoff or none."),
    "baud": (int, "RATE", "As on the printer's self-test page."),
    "feed": (int, "LINES", "Blank lines after a job."),
    "cut": (str, "HOW", "partial, full or none."),
    "heat": (str, "DOTS,TIME,PAUSE", "Panel printers: ESC 7, as in 11,120,40."),
    "density": (int, "N", "Panel printers: 0 to 31."),
}
# Flags that are a list of numbers, and of which kind.
_LISTS = {"crop": int, "shear": float, "corners": float, "heat": int}

_Command = Callable[..., None]


def picture_flags(*, without: Collection[str] = ()) -> Callable[[_Command], _Command]:
    """Give a command the picture flags. Those that the user sets reach it as the dict `options`."""
    return _gathered("options", {name: row for name, row in _PICTURE_FLAGS.items() if name not in without})


def printer_flags() -> Callable[[_Command], _Command]:
    """Likewise for a printer's settings, and the dict `settings`."""
    return _gathered("settings", _PRINTER_FLAGS)


def _gathered(into: str, table: _Table) -> Callable[[_Command], _Command]:
    def decorate(command: _Command) -> _Command:
        @functools.wraps(command)
        def gather(**arguments: Any) -> None:
            values = {name: arguments.pop(name) for name in table}
            given = {name: v for name, v in values.items() if v is not None and v is not False}
            command(**arguments, **{into: {name: _parse(name, v, table) for name, v in given.items()}})

        own = [p for p in inspect.signature(command).parameters.values() if p.name != into]
        parameters = [*own, *(_parameter(name, *row) for name, row in table.items())]
        vars(gather)["__signature__"] = inspect.Signature(parameters)
        gather.__annotations__ = {p.name: p.annotation for p in parameters}
        return gather

    return decorate


def _parameter(name: str, kind: type, metavar: str | None, help_text: str) -> inspect.Parameter:
    flag = typer.Option("--" + name.replace("_", "-"), metavar=metavar, help=help_text)
    annotation: Any = Annotated[bool if kind is bool else kind | None, flag]
    default = False if kind is bool else None
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)


def _parse(name: str, value: Any, table: _Table) -> Any:
    if name not in _LISTS:
        return value
    try:
        return tuple(map(_LISTS[name], value.replace(",", " ").split()))
    except ValueError:
        numbers = "whole numbers" if _LISTS[name] is int else "numbers"
        raise OptionError(f"--{name} {value}: give {numbers}, as {table[name][1]}") from None
