"""The picture options: keyword arguments in the library, flags of the same names on the command line."""

from dataclasses import dataclass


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
