"""A tile of thresholds laid over the picture: white where the grey is above the threshold."""

from inkdot._port import TYPE_CHECKING, native
from inkdot.dither._halftoner import Halftoner, check_width

if TYPE_CHECKING:
    from inkdot.dither._halftoner import Buffer


def threshold_of(rank: int, count: int) -> int:
    return 255 * (rank + 1) // (count + 1)


class Tile(Halftoner):
    def __init__(self, width: int, thresholds: "Buffer", columns: int, levels: int) -> None:
        check_width(width)
        rows = len(thresholds) // columns
        stride = columns
        table = thresholds
        if columns & 7:
            # Eight thresholds are read at a time, so each row goes on with its own first seven.
            stride += 7
            table = bytearray(rows * stride)
            for index in range(len(table)):
                table[index] = thresholds[index // stride * columns + index % stride % columns]
        period = columns // min(columns & -columns, 8)
        header = (0, rows, stride, columns, 8 % columns, period, (width & ~7) % columns)
        super().__init__(
            width,
            levels,
            native("inkdot.dither._tile_viper", thumb="inkdot.dither._tile_thumb").row,
            table,
            header,
        )
