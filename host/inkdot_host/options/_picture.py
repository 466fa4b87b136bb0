"""The picture options: keyword arguments in the library, flags of the same names on the command line."""

from dataclasses import dataclass, field, fields
from functools import partial
from typing import Any

from inkdot_host.errors import OptionError
from inkdot_host.options._option import Option, Slider, check_text
from inkdot_host.options._pages import read_pages

_FAR = 10**9


def _option(default: object, *about: Any, **more: Any) -> Any:
    return field(default=default, metadata={"option": Option(*about, **more)})


_frame = partial(_option, group="Frame")
_tone = partial(_option, group="Tone")
_dots = partial(_option, group="Dots")
_more = partial(_option, group="More")


@dataclass(frozen=True, kw_only=True)
class Options:
    """How a picture is turned into dots. `None` leaves the choice to the target or the method."""

    method: str = _dots(
        "auto", "How to halftone: auto (the default), best, floyd-steinberg, bayer8, ...", "NAME"
    )
    enhance: bool = _dots(False, "Prepare the picture as auto does, for any method.", kind=bool)
    on_device: bool = _option(False, "Send grey rows, and let the board halftone them.", kind=bool)

    fit: str = _frame(
        "contain",
        "contain (the default), cover, stretch or none.",
        "HOW",
        words=("contain", "cover", "stretch", "none"),
    )
    focus: str | tuple[float, float] | None = _frame(
        None,
        "What `--fit cover` keeps: top, bottom, left, right, center, or a point X,Y.",
        "WHERE",
        float,
        length=2,
        limits=(0, _FAR),
        words=("top", "bottom", "left", "right", "center", "centre"),
        wanted="top, bottom, left, right or center; or X,Y, in pixels or as shares from 0 to 1",
    )
    trim: bool = _frame(False, "Cut away empty margins.", kind=bool)
    rotate: float | str = _frame(
        0,
        "Turn clockwise; `auto` makes a quarter turn where that makes the picture larger.",
        "DEGREES",
        float,
        limits=(-_FAR, _FAR),
        words=("auto",),
        wanted="an angle in degrees, or auto",
        slider=Slider(-180, 180),
    )
    flip: str | None = _frame(
        None, "horizontal, vertical or both.", "HOW", words=("horizontal", "vertical", "both")
    )
    crop: tuple[int, int, int, int] | None = _frame(
        None,
        "Use only this part of the source.",
        "X,Y,W,H",
        int,
        length=4,
        limits=(0, _FAR),
        wanted="x, y, width and height, as whole numbers from 0",
    )
    shear: tuple[float, float] | None = _more(
        None,
        "Slant: x per y, and y per x.",
        "X,Y",
        float,
        length=2,
        limits=(-10, 10),
        wanted="two numbers from -10 to 10: x per y, and y per x",
    )
    corners: tuple[float, ...] | None = _more(
        None,
        "Four-corner distortion: eight numbers, clockwise from the top left.",
        "X,Y,...",
        float,
        length=8,
        limits=(-_FAR, _FAR),
        wanted="eight numbers: x and y of each corner, clockwise from the top left",
    )
    resample: str | None = _more(
        None,
        "nearest, bilinear, bicubic, bspline, lanczos or gaussian.",
        "FILTER",
        words=("nearest", "bilinear", "bicubic", "bspline", "lanczos", "gaussian"),
    )
    pixelate: int = _more(1, "Make blocks of N by N dots.", "N", int, limits=(1, 1000), slider=Slider(1, 16))
    page: int | tuple[range, ...] | str | None = _frame(
        None,
        "The page of a PDF or TIFF, or the frame of an animation. Some commands take 1,3,7- or all too, "
        "and paper gets all pages by default.",
        "N",
        words=("all",),
        wanted="a whole number from 1, a range such as 2-4, a list such as 1,3,7-, or all",
        read=read_pages,
        slider=Slider(1, 100, rest=1),
    )

    invert: bool = _tone(False, "Swap black and white.", kind=bool)
    gamma: float | None = _tone(
        None,
        "Raise grey to this power, instead of the board's own tone.",
        "G",
        float,
        limits=(0.1, 10),
        slider=Slider(0.3, 3, 0.01, rest=1),
    )
    brightness: float = _tone(
        0, "From -1 to 1; 0 changes nothing.", "B", float, limits=(-1, 1), slider=Slider(-1, 1, 0.01)
    )
    contrast: float = _tone(
        1, "A factor; 1 changes nothing.", "C", float, limits=(0, 100), slider=Slider(0, 3, 0.01)
    )
    auto_contrast: bool = _tone(False, "Stretch the greys from black to white.", kind=bool)
    sharpen: float | None = _tone(
        None, "From 0 to below 1.", "S", float, limits=(0, 0.99), slider=Slider(0, 0.95, 0.01, rest=0)
    )

    # Which of these a method takes is for `halftone.choose` to judge.
    serpentine: bool = _dots(False, "Diffuse every second row from right to left.", kind=bool)
    level: int | None = _dots(
        None, "Where `threshold` cuts.", "GREY", int, limits=(1, 255), slider=Slider(1, 255, rest=128)
    )
    levels: int = _dots(2, "How many greys come out.", "N", int, limits=(2, 256), slider=Slider(2, 16))
    passes: int | None = _dots(None, "The most passes that a search makes.", "N", int, limits=(1, 10_000))
    seed: int = _more(0, "For whatever is random.", "N", int, limits=(0, 2**32 - 1))
    matrix: str | None = _dots(
        None, "Your own threshold matrix, as in '0 2/3 1', or a file.", "ROWS", may_be_file=True
    )
    kernel: str | None = _dots(
        None, "Your own diffusion kernel, as in '0 * 7/3 5 1', or a file.", "ROWS", may_be_file=True
    )

    def __post_init__(self) -> None:
        check_text(method=self.method)
        for name, option in PICTURE_OPTIONS.items():
            value = getattr(self, name)
            object.__setattr__(
                self, name, getattr(Options, name) if value is None else option.check(name, value)
            )
        object.__setattr__(self, "method", self.method.strip().lower())
        if self.crop and 0 in self.crop[2:]:
            raise OptionError(f"--crop {','.join(map(str, self.crop))}: give a width and a height above 0")


PICTURE_OPTIONS: dict[str, Option] = {each.name: each.metadata["option"] for each in fields(Options)}


def make_options(**values: Any) -> Options:
    """`Options` from a user's keywords, where an unknown one is an OptionError."""
    for name in values:
        if name not in PICTURE_OPTIONS:
            raise OptionError(f"there is no option {name!r}; the options are {', '.join(PICTURE_OPTIONS)}")
    return Options(**values)
