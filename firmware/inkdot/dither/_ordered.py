"""The halftoners that pass no error on: each pixel has a threshold of its own."""

from inkdot._port import TYPE_CHECKING, native
from inkdot.dither._checks import check_range, check_width, parse_grid
from inkdot.dither._halftoner import Halftoner

if TYPE_CHECKING:
    from collections.abc import Sequence

    from inkdot.dither._halftoner import Buffer

_tile = native("inkdot.dither._tile_viper", thumb="inkdot.dither._tile_thumb")
_random = native("inkdot.dither._random_viper")


class Tile(Halftoner):
    """Rows of `columns` thresholds, repeated over the picture: white where the grey is above its own."""

    def __init__(self, width: int, thresholds: "Buffer", columns: int, *, levels: int = 2) -> None:
        check_width(width)
        check_range("columns", columns, 1, 4096)
        rows = len(thresholds) // columns
        check_range("the count of rows", rows, 1, 4096)
        self.thresholds = table = thresholds
        self.columns = stride = columns
        if columns & 7:
            # Eight thresholds are read at a time, so each row goes on with its own first seven.
            stride += 7
            table = bytearray(rows * stride)
            for index in range(len(table)):
                table[index] = thresholds[index // stride * columns + index % stride % columns]
        tile_row, advance, last_column = 0, 8 % columns, (width & ~7) % columns
        period = columns // min(columns & -columns, 8)
        header = (tile_row, rows, stride, columns, advance, period, last_column)
        super().__init__(width, levels, _tile.row, table, header)


class Threshold(Tile):
    """White where the grey is `level` or more."""

    def __init__(self, width: int, level: int = 128, *, levels: int = 2) -> None:
        check_range("level", level, 1, 255)
        super().__init__(width, bytes((level - 1,)), 1, levels=levels)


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
            thresholds[cell] = _threshold(rank, size * size)
        super().__init__(width, thresholds, size, levels=levels)


class Ordered(Tile):
    """Any matrix, as rows of ranks or as text like "0 2/3 1". The lowest rank turns white first."""

    def __init__(self, width: int, matrix: "str | Sequence[Sequence[int]]", *, levels: int = 2) -> None:
        ranks, columns = parse_grid("matrix", matrix)
        check_range("a matrix's longer side", max(columns, len(ranks) // columns), 1, 4096)
        lowest = min(ranks)
        count = max(ranks) - lowest + 1
        thresholds = bytes(_threshold(rank - lowest, count) for rank in ranks)
        super().__init__(width, thresholds, columns, levels=levels)


class Random(Halftoner):
    """A fresh threshold for each pixel. A seed gives the same picture on every port."""

    def __init__(self, width: int, *, seed: int = 0, levels: int = 2) -> None:
        check_width(width)
        if not isinstance(seed, int):
            raise ValueError(f"seed must be a whole number, not {seed!r}")
        low, high = seed & 0x7FFF, seed >> 15 & 0x7FFF
        super().__init__(width, levels, _random.row, b"", (low, high))


def _threshold(rank: int, count: int) -> int:
    return 255 * (rank + 1) // (count + 1)
