"""Matrices and diffusion kernels: the named ones, and how any becomes a halftoner's numbers.

The commonest methods need none of this, so it is imported only where it is used.
"""

from inkdot._port import TYPE_CHECKING, const
from inkdot.dither._halftoner import check_range

if TYPE_CHECKING:
    from typing import Any

    from inkdot.dither._halftoner import Buffer

_STAR = const(-1)  # a kernel's cell for the pixel in hand

# All but the last three are from the libcaca study of halftoning.
RANKS = {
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

KERNELS = {
    "naive": "* 1",
    "simple": "* 1/1 0",
    "jarvis": "0 0 * 7 5/3 5 7 5 3/1 3 5 3 1",
    "fan": "0 0 * 7/1 3 5 0",
    "shiau-fan4": "0 0 * 4/1 1 2 0",
    "shiau-fan5": "0 0 0 * 8/1 1 2 4 0",
    "stucki": "0 0 * 8 4/2 4 8 4 2/1 2 4 2 1",
    "burkes": "0 0 * 8 4/2 4 8 4 2",
    "sierra": "0 0 * 5 3/2 4 5 4 2/0 2 3 2 0",
    "sierra2": "0 0 * 4 3/1 2 3 2 1",
    "sierra-lite": "0 * 2/1 1 0",
    "atkinson": "0 * 1 1/1 1 1 0/0 1 0 0",
}


def stored_tile(name: str) -> "tuple[bytes, int]":
    """Thresholds and their count of columns. The tables take up to 4 kB, so each waits until it is used."""
    if name == "pattern":  # a quarter more dots from each of the greys 51, 102, 153 and 204
        return bytes((203, 101, 50, 152)), 2
    if name == "blue-noise":
        from inkdot.dither._blue_noise import THRESHOLDS

        return THRESHOLDS, 64
    from inkdot.dither._void import VOID_14, VOID_25

    return (VOID_14, 14) if name == "void14" else (VOID_25, 25)


def bayer_tile(size: int) -> bytes:
    if size not in (2, 4, 8, 16):
        raise ValueError(f"a Bayer matrix has size 2, 4, 8 or 16, not {size!r}")
    ranks = []
    for cell in range(size * size):
        y, x = cell // size, cell % size
        rank = 0
        bit = 1
        while bit < size:
            rank = 4 * rank + (2 if (x ^ y) & bit else 0) + (1 if y & bit else 0)
            bit *= 2
        ranks.append(rank)
    return _thresholds(ranks)


def ranked_tile(matrix: "Any") -> "tuple[bytes, int]":
    """Thresholds and their count of columns."""
    ranks, columns = _parse("matrix", matrix)
    check_range("a matrix's longer side", max(columns, len(ranks) // columns), 1, 4096)
    return _thresholds(ranks), columns


def _thresholds(ranks: "list[int]") -> bytes:
    lowest = min(ranks)
    count = max(ranks) - lowest + 1
    return bytes(255 * (rank - lowest + 1) // (count + 1) for rank in ranks)


def tile_layout(thresholds: "Buffer", columns: int, width: int) -> "tuple[Buffer, tuple[int, ...]]":
    """The table and the header of the state, as `_tile_viper` names them."""
    check_range("columns", columns, 1, 4096)
    rows = len(thresholds) // columns
    check_range("the count of rows", rows, 1, 4096)
    table, stride = thresholds, columns
    if columns & 7:
        # Eight thresholds are read at a time, so each row goes on with its own first seven.
        stride += 7
        table = bytearray(rows * stride)
        for index in range(len(table)):
            table[index] = thresholds[index // stride * columns + index % stride % columns]
    tile_row, advance, last_column = 0, 8 % columns, (width & ~7) % columns
    period = columns // min(columns & -columns, 8)
    return table, (tile_row, rows, stride, columns, advance, period, last_column)


def kernel_taps(kernel: "Any") -> "tuple[tuple[int, ...], int, int, int]":
    """Four words for each neighbour, as `_diffusion_viper` names them; then rows, margin and total."""
    cells, columns = _parse("kernel", kernel, star=True)
    if cells.count(_STAR) != 1 or _STAR not in cells[:columns] or any(cells[: cells.index(_STAR)]):
        raise ValueError("a kernel needs one * in its first row, with only zeros before it")
    star = cells.index(_STAR)
    total = sum(cells[star + 1 :])
    check_range("the sum of the weights", total, 1, 0xFFFF)
    margin = max(star, columns - 1 - star)
    taps: tuple[int, ...] = ()
    for index in range(star + 1, len(cells)):
        if cells[index]:
            taps += (0, cells[index], index % columns - star + margin, index // columns)
    return taps, len(cells) // columns, margin, total


def _parse(what: str, grid: "Any", star: bool = False) -> "tuple[list[int], int]":
    """The cells in reading order, and the count of columns. Text has "/" or a line end between rows."""
    if isinstance(grid, str):
        grid = (line.replace(",", " ").split() for line in grid.strip().replace("\n", "/").split("/"))
    cells = []
    columns = -1
    try:
        for row in grid:
            if columns < 0:
                columns = len(row)
            if len(row) != columns:
                raise ValueError(f"the rows of a {what} must be equally long, not {columns} and {len(row)}")
            for cell in row:
                text = str(cell)
                if not (text.isdigit() or (star and text == "*")):
                    raise ValueError(f"a {what} holds whole numbers from 0 up, not {cell!r}")
                cells.append(_STAR if text == "*" else int(text))
    except TypeError:
        raise ValueError(f"a {what} is text or a list of rows")
    if not cells:
        raise ValueError(f"the {what} is empty")
    return cells, columns
