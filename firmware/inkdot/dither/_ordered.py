"""The halftoners that pass no error on: each pixel has a threshold of its own."""

from inkdot._port import TYPE_CHECKING, native
from inkdot.dither._halftoner import Halftoner, check_range, check_width

if TYPE_CHECKING:
    from collections.abc import Sequence

    from inkdot.dither._halftoner import Buffer


class Tile(Halftoner):
    """Rows of `columns` thresholds, repeated over the picture: white where the grey is above its own."""

    def __init__(self, width: int, thresholds: "Buffer", columns: int, *, levels: int = 2) -> None:
        from inkdot.dither._grids import tile_layout

        check_width(width)
        self.thresholds = thresholds
        self.columns = columns
        table, header = tile_layout(thresholds, columns, width)
        kernels = native("inkdot.dither._tile_viper", thumb="inkdot.dither._tile_thumb")
        super().__init__(width, levels, kernels.row, table, header)


class Threshold(Tile):
    """White where the grey is `level` or more."""

    def __init__(self, width: int, level: int = 128, *, levels: int = 2) -> None:
        check_range("level", level, 1, 255)
        super().__init__(width, bytes((level - 1,)), 1, levels=levels)


class Bayer(Tile):
    """Bayer's dispersed dots, from a matrix `size` cells square."""

    def __init__(self, width: int, size: int = 8, *, levels: int = 2) -> None:
        from inkdot.dither._grids import bayer_tile

        super().__init__(width, bayer_tile(size), size, levels=levels)


class Ordered(Tile):
    """Any matrix, as rows of ranks or as text like "0 2/3 1". The lowest rank turns white first."""

    def __init__(self, width: int, matrix: "str | Sequence[Sequence[int]]", *, levels: int = 2) -> None:
        from inkdot.dither._grids import ranked_tile

        thresholds, columns = ranked_tile(matrix)
        super().__init__(width, thresholds, columns, levels=levels)


class Random(Halftoner):
    """A fresh threshold for each pixel. A seed gives the same picture on every port."""

    def __init__(self, width: int, *, seed: int = 0, levels: int = 2) -> None:
        check_width(width)
        if not isinstance(seed, int):
            raise ValueError(f"seed must be a whole number, not {seed!r}")
        low, high = seed & 0x7FFF, seed >> 15 & 0x7FFF
        super().__init__(width, levels, native("inkdot.dither._random_viper").row, b"", (low, high))
