"""Floyd-Steinberg error diffusion."""

from inkdot._port import const, native
from inkdot.dither._halftoner import Halftoner, check_width

_NO_ERROR = const((1 + 5 + 3) * 128)


class FloydSteinberg(Halftoner):
    """The bits of `Diffusion(width, "0 * 7/3 5 1")`, from a much faster kernel."""

    def __init__(self, width: int, *, serpentine: bool = False, levels: int = 2) -> None:
        check_width(width)
        header = (0, 1 if serpentine else 0)
        super().__init__(
            width,
            levels,
            native("inkdot.dither._floyd_viper", thumb="inkdot.dither._floyd_thumb").row,
            b"",
            header,
            width + 2,
            _NO_ERROR,
        )
