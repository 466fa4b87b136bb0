"""Ordered dithering by a matrix of ranks."""

from inkdot._port import TYPE_CHECKING
from inkdot.dither._grid import parse_grid
from inkdot.dither._halftoner import check_range
from inkdot.dither._tile import Tile, threshold_of

if TYPE_CHECKING:
    from collections.abc import Sequence


class Ordered(Tile):
    """Any matrix, as rows of ranks or as text like "0 2/3 1". The lowest rank turns white first."""

    def __init__(self, width: int, matrix: "str | Sequence[Sequence[int]]", *, levels: int = 2) -> None:
        ranks, columns = parse_grid("matrix", matrix)
        check_range("a matrix's longer side", max(columns, len(ranks) // columns), 1, 4096)
        lowest = min(ranks)
        count = max(ranks) - lowest + 1
        super().__init__(width, bytes(threshold_of(rank - lowest, count) for rank in ranks), columns, levels)
