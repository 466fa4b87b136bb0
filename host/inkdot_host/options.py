"""The picture options: keyword arguments in the library, flags of the same names on the command line."""

from dataclasses import dataclass, fields
from typing import Any

from inkdot_host.errors import OptionError

FITS = ("contain", "cover", "stretch", "none")
FLIPS = ("horizontal", "vertical", "both")
RESAMPLERS = ("nearest", "bilinear", "bicubic", "bspline", "lanczos", "gaussian")

_CHOICES = {"fit": FITS, "flip": FLIPS, "resample": RESAMPLERS}
_FAR = 10**9
# Option: how many numbers (0 for a bare one), their type, the least, the most, and all that in words.
# What the halftoning options may be depends on the method, so `halftone.check` judges those.
_NUMBERS: dict[str, tuple[int, type, float, float, str]] = {
    "page": (0, int, 1, _FAR, "a whole number from 1"),
    "crop": (4, int, 0, _FAR, "x, y, width and height, as whole numbers from 0"),
    "rotate": (0, float, -_FAR, _FAR, "an angle in degrees"),
    "shear": (2, float, -10, 10, "two numbers from -10 to 10: x per y, and y per x"),
    "corners": (8, float, -_FAR, _FAR, "eight numbers: x and y of each corner, clockwise from the top left"),
    "pixelate": (0, int, 1, 1000, "a whole number from 1 to 1000"),
    "gamma": (0, float, 0.1, 10, "a number from 0.1 to 10"),
    "brightness": (0, float, -1, 1, "a number from -1 to 1"),
    "contrast": (0, float, 0, 100, "a factor from 0 to 100"),
    "sharpen": (0, float, 0, 0.99, "a number from 0 to 0.99"),
}


@dataclass(frozen=True, kw_only=True)
class Options:
    """How a picture is turned into dots. `None` leaves the choice to the target or the method."""

    page: int = 1
    crop: tuple[int, int, int, int] | None = None  # x, y, width, height in the upright source
    flip: str | None = None  # horizontal, vertical or both
    rotate: float = 0  # degrees, clockwise
    shear: tuple[float, float] | None = None  # x per y, y per x
    corners: tuple[float, ...] | None = None  # x, y of four corners, clockwise from the top left
    fit: str = "contain"
    resample: str | None = None
    pixelate: int = 1

    invert: bool = False
    gamma: float | None = None
    brightness: float = 0
    contrast: float = 1
    auto_contrast: bool = False
    sharpen: float | None = None

    method: str = "auto"
    on_device: bool = False
    serpentine: bool = False
    level: int | None = None
    levels: int = 2
    passes: int | None = None
    seed: int = 0
    matrix: str | None = None
    kernel: str | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.method, str):
            raise _refusal("method", self.method, "a method's name")
        object.__setattr__(self, "method", self.method.strip().lower())
        for name in (*_CHOICES, *_NUMBERS):
            value = getattr(self, name)
            check = _choice if name in _CHOICES else _numbers
            object.__setattr__(self, name, getattr(Options, name) if value is None else check(name, value))
        if self.crop and 0 in self.crop[2:]:
            raise _refusal("crop", self.crop, "a width and a height above 0")


def make_options(**values: Any) -> Options:
    """`Options` from a user's keywords, where an unknown one is an OptionError."""
    known = [field.name for field in fields(Options)]
    for name in values:
        if name not in known:
            raise OptionError(f"there is no option {name!r}; the options are {', '.join(known)}")
    return Options(**values)


def _refusal(name: str, value: object, wanted: str) -> OptionError:
    shown = ",".join(map(str, value)) if isinstance(value, tuple | list) else value
    return OptionError(f"--{name} {shown}: give {wanted}")


def _choice(name: str, value: object) -> str:
    word = str(value).strip().lower()
    *others, last = _CHOICES[name]
    if word not in _CHOICES[name]:
        raise _refusal(name, value, f"{', '.join(others)} or {last}")
    return word


def _numbers(name: str, value: Any) -> Any:
    count, kind, least, most, wanted = _NUMBERS[name]
    try:
        given = list(value) if count else [value]
        if name == "corners" and len(given) == 4:
            given = [number for x, y in given for number in (x, y)]
        if len(given) == (count or 1) and all(least <= n <= most and kind(n) == n for n in given):
            return tuple(map(kind, given)) if count else kind(value)
    except (TypeError, ValueError):
        pass
    raise _refusal(name, value, wanted)
