"""Ordered dithering by a matrix of ranks."""

from inkdot._port import TYPE_CHECKING
from inkdot.dither._halftoner import check_range
from inkdot.dither._tile import Tile

if TYPE_CHECKING:
    from collections.abc import Sequence


def threshold_of(rank: int, count: int) -> int:
    return 255 * (rank + 1) // (count + 1)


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


class Ordered(Tile):
    """Any matrix, as rows of ranks or as text like "0 2/3 1". The lowest rank turns white first."""

    def __init__(self, width: int, matrix: "str | Sequence[Sequence[int]]", *, levels: int = 2) -> None:
        from inkdot.dither._grid import parse_grid

        ranks, columns = parse_grid("matrix", matrix)
        check_range("a matrix's longer side", max(columns, len(ranks) // columns), 1, 4096)
        lowest = min(ranks)
        count = max(ranks) - lowest + 1
        super().__init__(width, bytes(threshold_of(rank - lowest, count) for rank in ranks), columns, levels)
