"""Reading off the cells of a bar code in a block."""

import re
from statistics import fmean, median

from PIL import Image, ImageChops

from inkdot_host.picture._cells._grid import Edges, Grid, Ruling, row_means, transposed
from inkdot_host.picture._cells._symbols import BARS, Block, Code
from inkdot_host.picture._geometry import cut, cut_padded
from inkdot_host.picture._local import at_least

LEAST_EDGES = 24


def read_bars(depth: Image.Image, block: Block) -> Code | None:
    return _along(0, depth, block) or _along(1, depth, block)


def in_fewest_cells(code: Code) -> Code:
    """A code of two widths says the same at 1 to 3 as at 2 to 5."""
    cells = _two_widths(_widths(code.cells), halves=False) if code.symbol is BARS else None
    if not cells or cells.width >= max(code.cells.size):
        return code
    return code._replace(cells=transposed(cells) if code.axes[0] else cells)


def _along(axis: int, depth: Image.Image, block: Block) -> Code | None:
    """A band of rows that are all alike, which a caption may touch."""
    if block[axis + 2] - block[axis] < LEAST_EDGES:
        return None
    part = transposed(cut(depth, block)) if axis else cut(depth, block)
    for row in {int(part.height * share) for share in (0.25, 0.5, 0.75)}:
        if not (band := _band(part, row)):
            continue
        top, height = band[0], band[1] - band[0]
        line = cut(part, (0, top, part.width, top + height)).reduce((1, height))
        left, _, right, _ = at_least(line, 128).getbbox() or (0, 0, 1, 1)
        if not (read := _cells(cut(line, (left, 0, right, 1)))):
            continue
        cells, ruling = read
        if height >= min(8 * ruling.pitch, depth.size[1 - axis]):
            rulings = ruling._replace(start=ruling.start + left), Ruling(top, height, 1)
            grid = Grid(*rulings[::-1]) if axis else Grid(*rulings)
            code = Code(BARS, transposed(cells) if axis else cells, grid.box(*block[:2]), (axis,))
            return code if _stands_clear(code, depth) else None
    return None


def _band(part: Image.Image, row: int) -> tuple[int, int] | None:
    """The rows around this one that are like it, if it has bars enough."""
    line = cut(part, (0, row, part.width, row + 1))
    bars = len(re.findall(rb"[\x80-\xff]+", line.tobytes()))
    if 2 * bars < LEAST_EDGES:
        return None
    least = max(part.height / 5, min(part.width / bars, part.height))
    # Text is given up after a look at two rows.
    near = [at for at in (row - int(least / 3), row + int(least / 3)) if 0 <= at < part.height]
    if near and all(_unlike(cut(part, (0, at, part.width, at + 1)), line)[0] > 3 for at in near):
        return None
    alike = (match.span() for match in re.finditer(rb"[\0-\3]+", _unlike(part, line)))
    start, end = next(span for span in alike if span[0] <= row < span[1])
    return (start, end) if end - start >= least else None


def _unlike(rows: Image.Image, line: Image.Image) -> bytes:
    """How much of each row differs from the line, out of 255."""
    return row_means(
        at_least(ImageChops.difference(rows, line.resize(rows.size, Image.Resampling.NEAREST)), 151)
    )


def _cells(line: Image.Image) -> tuple[Image.Image, Ruling] | None:
    """Of a row that runs from the first bar to the last."""
    widths = _widths(line)
    run = line.width / len(widths)
    # A wide gap lies between words, or between two codes.
    if len(widths) < 3 or max(widths) > 3.5 * run or _is_evenly_spaced(widths):
        return None
    if cells := _two_widths(widths, halves=True):
        return cells, Ruling(0, line.width / cells.width, cells.width)
    edges = Edges(at_least(line, 128), strictness=0.8)
    for ruling in *edges.rulings(run / 1.1, run / 4.5), Ruling(0, 1, line.width):
        cells = at_least(Grid(ruling, Ruling(0, 1, 1)).read(line), 128)
        if len(counted := _widths(cells)) == len(widths) and _are_bars(counted):
            return cells, ruling
    return None


def _widths(line: Image.Image) -> list[int]:
    """Of bars and gaps in turn."""
    return [len(run) for run in re.findall(rb"[\0-\x7f]+|[\x80-\xff]+", line.tobytes().strip(b"\0"))]


def _are_bars(widths: list[int]) -> bool:
    """Bars and gaps both come in several widths, and none is wide."""
    kinds = set(widths[::2]), set(widths[1::2])
    return all(len(each) > 1 and min(each) <= 2 and max(each) <= 4 * min(each) + 1 for each in kinds)


def _is_evenly_spaced(widths: list[int]) -> bool:
    """As the ticks of a scale are, whatever their weights."""
    steps = [(widths[at - 1] + widths[at + 1]) / 2 + widths[at] for at in range(1, len(widths) - 1, 2)]
    usual = median(steps)
    return sum(abs(step - usual) <= 0.1 * usual for step in steps) > 0.85 * len(steps)


def _two_widths(widths: list[int], *, halves: bool) -> Image.Image | None:
    """The cells of Code 39, ITF or Codabar, whose wide is anything from two to three times their narrow."""
    middle = (min(widths) + max(widths)) / 2
    narrow, wide = ([width for width in widths if (width > middle) == side] for side in (False, True))
    # At one pixel a cell, 1 and 2 beside 4 are three widths.
    if not wide or min(wide) - max(narrow) < 2 or (min(narrow) < 2 and max(wide) < 5):
        return None
    ratio, slack = fmean(wide) / fmean(narrow), max(1, 0.4 * fmean(narrow))
    if not 1.8 < ratio < 3.4 or any(max(each) - min(each) > slack for each in (narrow, wide)):
        return None
    thin, thick = (1, 2) if ratio < 2.2 else (2, 5) if halves and ratio < 2.75 else (1, 3)
    counts = [thick if width > middle else thin for width in widths]
    row = b"".join((b"\0" if at % 2 else b"\xff") * count for at, count in enumerate(counts))
    return Image.frombytes("L", (len(row), 1), row) if _are_bars(counts) else None


def _stands_clear(code: Code, depth: Image.Image) -> bool:
    """Otherwise it may be only a piece of a code."""
    around, itself = (at_least(cut_padded(depth, code.with_margin(cells)), 128) for cells in (5, 1))
    return around.histogram()[255] == itself.histogram()[255]
