"""Reading off the cells of a QR, Data Matrix, Aztec or PDF417 code that fills a block."""

import re
from collections.abc import Iterator
from itertools import chain

from PIL import Image

from inkdot_host.picture._cells._grid import (
    Edges,
    Grid,
    Ruling,
    column_means,
    grids,
    pixel_grid,
    row_means,
    transposed,
)
from inkdot_host.picture._cells._symbols import AZTEC, DATA_MATRIX, PDF417, QR, Block, Code, Symbol
from inkdot_host.picture._geometry import cut, cut_padded
from inkdot_host.picture._local import at_least

_QR_SIDES = range(21, 178, 4)
_INK = bytes.maketrans(b"\xff\0", b"#.")
_BULLSEYE = ["".join("#."[max(abs(x), abs(y)) % 2] for x in range(-4, 5)) for y in range(-4, 5)]


def read_matrix(depth: Image.Image, mask: Image.Image, block: Block) -> Code | None:
    """All over a code, about half of the cells are ink."""
    ninths = mask.resize((3, 3), Image.Resampling.BOX).tobytes()
    if min(mask.size) < 8 or sum(not 55 < share < 215 for share in ninths) > 1:  # One may hold a logo.
        return None
    part = cut(depth, block)
    for grid in chain(_by_edges(mask), _by_timing(mask)):
        cells = at_least(grid.read(part), 128)
        if symbol := _symbol(cells):
            box = grid.box(*block[:2])
            plain = grid.across.pitch < 4 or grid.explains(part, 96)
            return Code(symbol, cells, box, (0, 1), None if plain else cut_padded(depth, box).copy())
    return None


def _by_edges(mask: Image.Image) -> Iterator[Grid]:
    """About half of the cells differ from the one before."""
    # Those that are not square have a solid side.
    square = max(mask.size) < 1.1 * min(mask.size)
    if (
        not square
        and max(max(means[:2] + means[-2:]) for means in (row_means(mask), column_means(mask))) < 230
    ):
        return
    # Smoothing rounds off the corners of cells. A wrong grid does no harm, as it shows no finder pattern.
    across, down = (Edges(each, strictness=0.4) for each in (mask, transposed(mask)))
    fewer, more = sorted((across.in_a_row, down.in_a_row))
    if fewer < (2.6 if square else 0.5) or not 3 < more < 150:  # PDF417 may have only three rows.
        return
    # Unlike a photograph, a code of many cells is all ink or all ground hardly anywhere.
    if (
        fewer > 10
        and sum(not 16 < share < 240 for share in mask.resize((6, 6), Image.Resampling.BOX).tobytes()) > 5
    ):
        return
    run, longer_run = sorted(edges.length / (edges.in_a_row + 1) for edges in (across, down))
    if not square or longer_run <= 1.4 * run:
        yield from grids(across, down, run / 1.3, run / 3)
        yield pixel_grid(mask.size)


def _by_timing(mask: Image.Image) -> Iterator[Grid]:
    """The edges of dots, or of a squashed code, keep to no square grid. But a QR code has only 40 sizes."""
    if max(mask.size) > 1.5 * min(mask.size):
        return
    for side in _QR_SIDES:
        if 2 * side <= min(mask.size):
            cells = mask.resize((side, side), Image.Resampling.NEAREST).tobytes()
            if b"\0\xff" * ((side - 14) // 2) in cells:
                yield Grid(Ruling(0, mask.width / side, side), Ruling(0, mask.height / side, side))


def _symbol(cells: Image.Image) -> Symbol | None:
    """By the patterns that a scanner looks for."""
    if not 8 <= min(cells.size) <= max(cells.size) <= 600:
        return None
    for turn in 0, 90, 180, 270:
        rows = _rows(cells.rotate(turn, expand=True))
        columns = ["".join(column) for column in zip(*rows, strict=True)]
        middle = len(rows) // 2
        # The centre of a finder, and the timing that runs from it. Micro QR has it along the edge.
        if all(
            lines[3].startswith("#.###.#.")
            and (re.fullmatch(r".{7}(\.#)+\..{7}", lines[6]) or re.fullmatch(r"#{7}(\.#)+", lines[0]))
            for lines in (rows, columns)
        ):
            return QR
        if "." not in rows[-1] + columns[0] and re.fullmatch(r"(#\.)+ (\.#)+", f"{rows[0]} {columns[-1]}"):
            return DATA_MATRIX
        if len(rows) == len(columns) and all(
            line[middle - 4 : middle + 5] == pattern
            for lines in (rows, columns)
            for line, pattern in zip(lines[middle - 4 : middle + 5], _BULLSEYE, strict=False)
        ):
            return AZTEC
        if all(row.startswith("########.#.#.#...") for row in rows):
            return PDF417
    return None


def _rows(cells: Image.Image) -> list[str]:
    text = cells.tobytes().translate(_INK).decode()
    return [text[at : at + cells.width] for at in range(0, len(text), cells.width)]
