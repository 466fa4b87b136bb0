"""Finding the bar codes and matrix codes in a picture, and reading off their cells. Nothing is decoded."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from PIL import Image, ImageChops

from inkdot_host.picture._cells._grid import (
    Edges,
    Grid,
    Ruling,
    column_means,
    grids,
    pixel_grid,
    row_means,
    transposed,
    two_tones,
)
from inkdot_host.picture._cells._symbols import BARS, Symbol, is_bars, matrix_symbol
from inkdot_host.picture._colour import Layers
from inkdot_host.picture._geometry import cut, cut_padded
from inkdot_host.picture._local import at_least
from inkdot_host.picture._plan import Box
from inkdot_host.picture._tone import percentile, stretch

_Block = tuple[int, int, int, int]
_LEAST_CONTRAST = 40
_LEAST_BAR_EDGES, _LEAST_MATRIX_EDGES = 24, 8
# A page of small print is not searched to its last letter.
_MOST_BLOCKS = 400


class Code(NamedTuple):
    symbol: Symbol
    cells: Image.Image  # one pixel each, white for ink. A bar code has a single row or column
    box: Box
    axes: tuple[int, ...]  # those that have cells: 0 is across and 1 is down
    decorated: Image.Image | None = None  # its ink, where that is more than cells: a logo, or round corners

    def pitch(self, axis: int) -> float:
        return (self.box[axis + 2] - self.box[axis]) / self.cells.size[axis]

    def with_margin(self, cells: float) -> Box:
        """A bar code needs none at the ends of its bars."""
        x, y = (cells * self.pitch(axis) if axis in self.axes else 0 for axis in (0, 1))
        return self.box[0] - x, self.box[1] - y, self.box[2] + x, self.box[3] + y


class Page(NamedTuple):
    """A picture as ink on a ground."""

    codes: list[Code]
    marks: Image.Image  # all that is not ground, however pale
    ground: int  # 255, or 0 under light ink


def find_codes(layers: Layers) -> Page | None:
    """Dark ones, or failing that light ones on a dark ground."""
    for ground in 255, 0:
        grey = layers.grey
        if layers.alpha:
            grey = Image.composite(grey, Image.new("L", grey.size, ground), layers.alpha)
        if not _is_printed(grey.histogram()):
            continue
        depth = ImageChops.invert(grey) if ground else grey
        paper, ink = two_tones(depth)
        corner = cut(depth, (0, 0, 1, 1)).tobytes()[0]
        if ink - paper < _LEAST_CONTRAST or not (ground or layers.alpha or 2 * corner < paper + ink):
            continue
        depth = depth.point(stretch(paper, ink))
        if codes := list(_search(depth.copy())):
            return Page(codes, at_least(depth, 65), ground)
    return None


def _is_printed(counts: list[int]) -> bool:
    """Unlike a photograph, much of it is the darkest ink, the lightest paper, or one flat ground."""
    low, high = percentile(counts, 0.02), percentile(counts, 0.98)
    near = (high - low) // 8
    between = sum(counts[low + near + 1 : high - near])
    return between < 0.78 * sum(counts) or max(counts) > 0.25 * sum(counts)


def _search(depth: Image.Image) -> Iterator[Code]:
    """Cut the page into ever smaller blocks, until each has no code left in it. Those found are erased."""
    ink = at_least(depth, 128)
    blocks: list[_Block] = [(0, 0, *ink.size)]
    for left, top, right, bottom in islice(blocks, _MOST_BLOCKS):  # The list grows meanwhile.
        if not (inked := cut(ink, (left, top, right, bottom)).getbbox()):
            continue
        block = left + inked[0], top + inked[1], left + inked[2], top + inked[3]
        mask = cut(ink, block)
        if not _is_busy(mask):
            continue
        if code := _matrix(depth, mask, block) or _bars(depth, block, 0) or _bars(depth, block, 1):
            yield code
            left, top, right, bottom = map(round, code.with_margin(1))
            for layer in ink, depth:
                layer.paste(0, (left, top, right, bottom))
            blocks.append(block)
        else:
            blocks += _parts(mask, block)


def _is_busy(mask: Image.Image) -> bool:
    """Whether any row or column crosses enough edges for a code."""
    across = max(row_means(ImageChops.difference(mask, ImageChops.offset(mask, 1, 0)))) + 0.5
    down = max(column_means(ImageChops.difference(mask, ImageChops.offset(mask, 0, 1)))) + 0.5
    edges = across * mask.width / 255, down * mask.height / 255
    return max(edges) >= _LEAST_BAR_EDGES or min(edges) >= _LEAST_MATRIX_EDGES


def _parts(mask: Image.Image, block: _Block) -> list[_Block]:
    """Cut at the widest blank gaps. Where there are none, a frame or a rule is in the way: cut that out."""
    means = column_means(mask), row_means(mask)
    fullest = max(216, *map(max, means)) - 2
    # A rule is straight, and the edge of a shadow is not.
    steps = (sorted(pair) for line in means for pair in zip(line, line[3:], strict=False))
    ruled = any(high >= fullest and high - low > 16 for low, high in steps)
    for low, high in [(0, 0), (fullest, 255)] if ruled else [(0, 0)]:
        pattern = re.compile(b"[%s-%s]+" % (re.escape(bytes([low])), re.escape(bytes([high]))))
        gaps = [[gap.span() for gap in pattern.finditer(line)] for line in means]
        widest = [max((end - start for start, end in each), default=0) for each in gaps]
        if any(widest):
            axis = int(widest[1] >= widest[0])
            cuts = [
                at for start, end in gaps[axis] if end - start > 0.6 * widest[axis] for at in (start, end)
            ]
            ends = [block[axis] + at for at in (0, *cuts, mask.size[axis])]
            spans = [(start, end) for start, end in zip(ends[::2], ends[1::2], strict=True) if start < end]
            return [(block[0], a, block[2], b) if axis else (a, block[1], b, block[3]) for a, b in spans]
    return []


def _matrix(depth: Image.Image, mask: Image.Image, block: _Block) -> Code | None:
    """All over a code, about half of the cells are ink and about half differ from the one before."""
    ninths = mask.resize((3, 3), Image.Resampling.BOX).tobytes()
    if min(mask.size) < 8 or sum(not 55 < share < 215 for share in ninths) > 1:  # One may hold a logo.
        return None
    # Those that are not square have a solid side.
    square = max(mask.size) < 1.1 * min(mask.size)
    if (
        not square
        and max(max(means[:2] + means[-2:]) for means in (row_means(mask), column_means(mask))) < 230
    ):
        return None
    # Smoothing rounds off the corners of cells. A wrong grid does no harm, as it shows no finder pattern.
    across, down = (Edges(each, strictness=0.4) for each in (mask, transposed(mask)))
    if min(across.in_a_row, down.in_a_row) < 2.6 or not 3 < max(across.in_a_row, down.in_a_row) < 150:
        return None
    run, longer_run = sorted(edges.length / (edges.in_a_row + 1) for edges in (across, down))
    if square and longer_run > 1.4 * run:
        return None
    part = cut(depth, block)
    for grid in *grids(across, down, run / 1.3, run / 3), pixel_grid(mask.size):
        cells = at_least(grid.read(part), 128)
        if symbol := matrix_symbol(cells):
            box = _box(grid, block[0], block[1])
            plain = grid.across.pitch < 4 or grid.explains(part, 96)
            return Code(symbol, cells, box, (0, 1), None if plain else cut_padded(depth, box).copy())
    return None


def _bars(depth: Image.Image, block: _Block, axis: int) -> Code | None:
    """A band of rows that are all alike, which a caption may touch."""
    if block[axis + 2] - block[axis] < _LEAST_BAR_EDGES:
        return None
    part = transposed(cut(depth, block)) if axis else cut(depth, block)
    for row in {int(part.height * share) for share in (0.25, 0.5, 0.75)}:
        if not (band := _band(part, row)):
            continue
        line = cut(part, (0, band[0], part.width, band[1])).reduce((1, band[1] - band[0]))
        left, _, right, _ = at_least(line, 128).getbbox() or (0, 0, 1, 1)
        line = cut(line, (left, 0, right, 1))
        widths = [len(run) for run in re.findall(rb"[\0-\x7f]+|[\x80-\xff]+", line.tobytes())]
        if max(widths) > 3.5 * line.width / len(widths):  # The gaps between words, or between two codes.
            continue
        edges = Edges(at_least(line, 128), strictness=0.8)
        run = line.width / len(widths)
        for ruling in *edges.rulings(run / 1.1, run / 4.5), Ruling(0, 1, line.width):
            cells = at_least(Grid(ruling, Ruling(0, 1, 1)).read(line), 128)
            tall = band[1] - band[0] >= min(8 * ruling.pitch, depth.size[1 - axis])
            if tall and is_bars(cells) and Edges(cells).in_a_row == edges.in_a_row:
                rulings = ruling._replace(start=ruling.start + left), Ruling(band[0], band[1] - band[0], 1)
                grid = Grid(*rulings[::-1]) if axis else Grid(*rulings)
                code = Code(BARS, transposed(cells) if axis else cells, _box(grid, *block[:2]), (axis,))
                return code if _stands_clear(code, depth) else None
    return None


def _band(part: Image.Image, row: int) -> tuple[int, int] | None:
    """The rows around this one that are like it, if it has bars enough."""
    line = cut(part, (0, row, part.width, row + 1))
    bars = len(re.findall(rb"[\x80-\xff]+", line.tobytes()))
    if 2 * bars < _LEAST_BAR_EDGES:
        return None
    unlike = row_means(
        at_least(ImageChops.difference(part, line.resize(part.size, Image.Resampling.NEAREST)), 151)
    )
    alike = (match.span() for match in re.finditer(rb"[\0-\3]+", unlike))
    start, end = next(span for span in alike if span[0] <= row < span[1])
    return (start, end) if end - start >= max(part.height / 5, min(part.width / bars, part.height)) else None


def _stands_clear(code: Code, depth: Image.Image) -> bool:
    """Otherwise it may be only a piece of a code."""
    around, itself = (at_least(cut_padded(depth, code.with_margin(cells)), 128) for cells in (5, 1))
    return around.histogram()[255] == itself.histogram()[255]


def _box(grid: Grid, left: int, top: int) -> Box:
    x, y = grid.across, grid.down
    left_edge, top_edge = left + x.start, top + y.start
    return left_edge, top_edge, left_edge + x.pitch * x.cells, top_edge + y.pitch * y.cells
