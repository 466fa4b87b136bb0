"""The flags that several commands share."""

import functools
import inspect
import re
from collections.abc import Callable, Collection
from typing import Annotated, Any

import typer

from inkdot_host.errors import OptionError

Port = Annotated[
    str | None,
    typer.Option(
        "--port",
        "-p",
        metavar="PORT",
        help="A serial port, a pySerial URL, or `sim`. Not needed with one board plugged in.",
    ),
]
Board = Annotated[
    str | None,
    typer.Option("--board", "-b", metavar="BOARD", help="A name from `host boards`, or a TOML file."),
]
Pins = Annotated[
    list[str] | None, typer.Option("--pin", metavar="NAME=GPIO", help="Override a pin, as in sda=2.")
]
Save = Annotated[
    str | None,
    typer.Option("--save", metavar="FILE", help="With the simulator: write what the glass shows."),
]
Size = Annotated[str | None, typer.Option("--size", metavar="WxH", help="The size in dots, as in 128x64.")]
Refresh = Annotated[
    str, typer.Option("--refresh", metavar="KIND", help="For e-paper: auto, full, fast or partial.")
]


def parse_pins(pins: list[str] | None) -> dict[str, int]:
    found = {}
    for pin in pins or ():
        match = re.fullmatch(r"\s*(\w+)\s*=\s*(?:gp|gpio)?([0-9]{1,4})\s*", pin.lower())
        if not match:
            raise OptionError(f"--pin {pin}: give a name and a GPIO number, as in --pin sda=2")
        found[match[1]] = int(match[2])
    return found


def parse_size(size: str | None) -> tuple[int, int] | None:
    if size is None:
        return None
    match = re.fullmatch(r"\s*0*([1-9][0-9]{0,8})\s*[x×]\s*0*([1-9][0-9]{0,8})\s*", size.lower())
    if not match:
        raise OptionError(f"--size {size}: give a width and a height above 0, as in --size 128x64")
    return int(match[1]), int(match[2])


# Option: its type, its value's name, its help. The defaults are those of `Options`.
_PICTURE_FLAGS: dict[str, tuple[type, str | None, str]] = {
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
# Options that are a list of numbers, and of which kind.
_LISTS = {"crop": int, "shear": float, "corners": float}

_Command = Callable[..., None]


def picture_flags(*, without: Collection[str] = ()) -> Callable[[_Command], _Command]:
    """Give a command the picture flags. Those that the user sets reach it as the dict `options`."""
    names = [name for name in _PICTURE_FLAGS if name not in without]

    def decorate(command: _Command) -> _Command:
        @functools.wraps(command)
        def gather(**arguments: Any) -> None:
            values = {name: arguments.pop(name) for name in names}
            given = {name: v for name, v in values.items() if v is not None and v is not False}
            command(**arguments, options={name: _parse(name, value) for name, value in given.items()})

        own = [p for p in inspect.signature(command).parameters.values() if p.name != "options"]
        parameters = [*own, *map(_parameter, names)]
        vars(gather)["__signature__"] = inspect.Signature(parameters)
        gather.__annotations__ = {p.name: p.annotation for p in parameters}
        return gather

    return decorate


def _parameter(name: str) -> inspect.Parameter:
    kind, metavar, help_text = _PICTURE_FLAGS[name]
    flag = typer.Option("--" + name.replace("_", "-"), metavar=metavar, help=help_text)
    annotation: Any = Annotated[bool if kind is bool else kind | None, flag]
    default = False if kind is bool else None
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)


def _parse(name: str, value: Any) -> Any:
    if name not in _LISTS:
        return value
    try:
        return tuple(map(_LISTS[name], value.replace(",", " ").split()))
    except ValueError:
        raise OptionError(f"--{name} {value}: give numbers, as {_PICTURE_FLAGS[name][1]}") from None
