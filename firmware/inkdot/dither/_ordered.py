"""Ordered, threshold and random dithering: each pixel has its own threshold, and no error is passed on."""

from inkdot._platform import TYPE_CHECKING, check_buffer, load_native
from inkdot.dither._halftoner import Halftoner, check_range, check_width
from inkdot.dither._matrix import parse_matrix

if TYPE_CHECKING:
    from collections.abc import Sequence

    from inkdot.dither._halftoner import Buffer

_tile = load_native("inkdot.dither._tile_viper", thumb="inkdot.dither._tile_thumb")
_random = load_native("inkdot.dither._random_viper")

# All but the last three are from the libcaca study of halftoning.
_RANKS = {
    "cluster4": "12 5 6 13/4 0 1 7/11 3 2 8/15 10 9 14",
    "cluster8": (
        "24 10 12 26 35 47 49 37/8 0 2 14 45 59 61 51/22 6 4 16 43 57 63 53/30 20 18 28 33 41 55 39/"
        "34 46 48 36 25 11 13 27/44 58 60 50 9 1 3 15/42 56 62 52 23 7 5 17/32 40 54 38 31 21 19 29"
    ),
    "lines": "9 3 0 6 12/10 4 1 7 13/11 5 2 8 14",
    "dragon": (
        "12 44 3 35 14 46 1 33/49 28 60 19 51 30 62 17/7 39 11 43 5 37 9 41/57 23 55 27 59 21 53 25/"
        "15 47 0 32 13 45 2 34/50 31 63 16 48 29 61 18/4 36 8 40 6 38 10 42/58 20 52 24 56 22 54 26"
    ),
    "magic4": "0 14 3 13/11 5 8 6/12 2 15 1/7 9 4 10",
    "matrix3": "7 2 3/0 4 8/5 6 1",
    "growing-dot": "11 16 12 8 4 5/15 17 13 3 0 1/10 14 9 7 2 6",
}
# The bits of 0 to 15, reversed and spread to every other place. A Bayer rank interleaves two such numbers.
_SPREAD = b"\x00\x40\x10\x50\x04\x44\x14\x54\x01\x41\x11\x51\x05\x45\x15\x55"


class Tile(Halftoner):
    """A threshold map, in rows of `columns`, tiled over the picture. A grey above its threshold is white."""

    def __init__(self, width: int, thresholds: "Buffer", columns: int, *, levels: int = 2) -> None:
        check_width(width)
        check_buffer(thresholds)
        check_range("columns", columns, 1, 4096)
        rows = len(thresholds) // columns
        check_range("the count of rows", rows, 1, 4096)
        self.thresholds = table = thresholds
        self.columns = stride = columns
        if columns & 7:
            # Eight thresholds are read at a time, so each row goes on with its own first seven.
            stride += 7
            table = bytearray(rows * stride)
            for y in range(rows):
                line = bytes(thresholds[y * columns : (y + 1) * columns])
                table[y * stride : (y + 1) * stride] = line + (line[:7] * 7)[:7]
        tile_row, advance, last_column = 0, 8 % columns, (width & ~7) % columns
        period = columns // min(columns & -columns, 8)
        header = (tile_row, rows, stride, columns, advance, period, last_column)
        super().__init__(width, levels, _tile.row, table, header)


class Threshold(Tile):
    """A fixed threshold: white where the grey is `level` or more."""

    def __init__(self, width: int, level: int = 128, *, levels: int = 2) -> None:
        check_range("level", level, 1, 255)
        super().__init__(width, bytes((level - 1,)), 1, levels=levels)


class Bayer(Tile):
    """Bayer's dispersed dots, from a matrix `size` cells square."""

    def __init__(self, width: int, size: int = 8, *, levels: int = 2) -> None:
        if size not in (2, 4, 8, 16):
            raise ValueError(f"a Bayer matrix has size 2, 4, 8 or 16, not {size!r}")
        count = size * size
        thresholds = bytearray(count)
        for cell in range(count):
            y, x = cell // size, cell % size
            thresholds[cell] = _threshold((2 * _SPREAD[x ^ y] + _SPREAD[y]) * count >> 8, count)
        super().__init__(width, thresholds, size, levels=levels)


class Ordered(Tile):
    """Ordered dithering by any matrix: rows of ranks, or text like "0 2/3 1". Low ranks turn white first."""

    def __init__(self, width: int, matrix: "str | Sequence[Sequence[int]]", *, levels: int = 2) -> None:
        ranks, columns = parse_matrix("matrix", matrix)
        check_range("a matrix's longer side", max(columns, len(ranks) // columns), 1, 4096)
        lowest = min(ranks)
        count = max(ranks) - lowest + 1
        thresholds = bytes(_threshold(rank - lowest, count) for rank in ranks)
        super().__init__(width, thresholds, columns, levels=levels)


class Random(Halftoner):
    """Random dithering, with a new threshold for each pixel. A seed gives the same picture on every board."""

    def __init__(self, width: int, *, seed: int = 0, levels: int = 2) -> None:
        check_width(width)
        if not isinstance(seed, int):
            raise ValueError(f"seed must be a whole number, not {seed!r}")
        low, high = seed & 0x7FFF, seed >> 15 & 0x7FFF
        super().__init__(width, levels, _random.row, b"", (low, high))


def _threshold(rank: int, count: int) -> int:
    return 255 * (rank + 1) // (count + 1)


def named_tile(name: str, width: int, levels: int) -> Tile:
    if name.startswith("bayer"):
        return Bayer(width, int(name[5:]), levels=levels)
    if name in _RANKS:
        return Ordered(width, _RANKS[name], levels=levels)
    thresholds, columns = _stored_tile(name)
    return Tile(width, thresholds, columns, levels=levels)


def _stored_tile(name: str) -> "tuple[bytes, int]":
    """Thresholds and their count of columns. The tables take up to 4 kB, so each waits until it is used."""
    if name == "pattern":  # a quarter more dots from each of the greys 51, 102, 153 and 204
        return bytes((203, 101, 50, 152)), 2
    if name == "blue-noise":
        from inkdot.dither._blue_noise import THRESHOLDS

        return THRESHOLDS, 64
    from inkdot.dither._void_cluster import VOID_14, VOID_25

    return (VOID_14, 14) if name == "void14" else (VOID_25, 25)


CLASSES = {each.__name__: each for each in (Bayer, Ordered, Random, Threshold, Tile)}
