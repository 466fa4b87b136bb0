"""The parser of dither matrices and diffusion kernels."""

from inkdot._platform import TYPE_CHECKING, const

if TYPE_CHECKING:
    from typing import Any

STAR = const(-1)  # a kernel's cell for the current pixel


def parse_matrix(what: str, matrix: "Any", star: bool = False) -> "tuple[list[int], int]":
    """The cells in reading order, and the count of columns. Text has "/" or a line end between rows."""
    if isinstance(matrix, str):
        matrix = (line.replace(",", " ").split() for line in matrix.strip().replace("\n", "/").split("/"))
    cells = []
    columns = -1
    try:
        for row in matrix:
            if columns < 0:
                columns = len(row)
            if len(row) != columns:
                raise ValueError(f"the rows of a {what} must be equally long, not {columns} and {len(row)}")
            for cell in row:
                text = cell if isinstance(cell, str) else str(cell)  # which is slow even for text
                if not (text.isdigit() or (star and text == "*")):
                    raise ValueError(f"a {what} holds whole numbers from 0 up, not {cell!r}")
                cells.append(STAR if text == "*" else int(text))
    except TypeError:
        raise ValueError(f"a {what} is text or a list of rows")
    if not cells:
        raise ValueError(f"the {what} is empty")
    return cells, columns
