"""Random dithering, from a generator that gives the same numbers on every port."""

from inkdot._port import native
from inkdot.dither._halftoner import Halftoner, check_width


class Random(Halftoner):
    """A fresh threshold for each pixel. A seed always gives the same picture."""

    def __init__(self, width: int, *, seed: int = 0, levels: int = 2) -> None:
        check_width(width)
        if not isinstance(seed, int):
            raise ValueError(f"seed must be a whole number, not {seed!r}")
        header = (seed & 0x7FFF, seed >> 15 & 0x7FFF)
        super().__init__(width, levels, native("inkdot.dither._random_viper").row, b"", header)
