"""Ordered dithering by Bayer's matrices."""

from inkdot.dither._tile import Tile, threshold_of


class Bayer(Tile):
    """Bayer's dispersed dots, from a matrix `size` cells square."""

    def __init__(self, width: int, size: int = 8, *, levels: int = 2) -> None:
        if size not in (2, 4, 8, 16):
            raise ValueError(f"a Bayer matrix has size 2, 4, 8 or 16, not {size!r}")
        thresholds = bytearray(size * size)
        for cell in range(size * size):
            y, x = cell // size, cell % size
            rank = 0
            bit = 1
            while bit < size:
                rank = 4 * rank + (2 if (x ^ y) & bit else 0) + (1 if y & bit else 0)
                bit *= 2
            thresholds[cell] = threshold_of(rank, size * size)
        super().__init__(width, thresholds, size, levels)
