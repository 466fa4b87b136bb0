"""A fixed threshold."""

from inkdot.dither._halftoner import check_range
from inkdot.dither._tile import Tile


class Threshold(Tile):
    """White where the grey is `level` or more."""

    def __init__(self, width: int, level: int = 128, *, levels: int = 2) -> None:
        check_range("level", level, 1, 255)
        super().__init__(width, bytes((level - 1,)), 1, levels)
