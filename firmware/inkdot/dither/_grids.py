"""Reading a matrix or a diffusion kernel."""

from inkdot._port import TYPE_CHECKING, const

if TYPE_CHECKING:
    from typing import Any

STAR = const(-1)  # a kernel's cell for the pixel in hand


def parse_grid(what: str, grid: "Any", star: bool = False) -> "tuple[list[int], int]":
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
                cells.append(STAR if text == "*" else int(text))
    except TypeError:
        raise ValueError(f"a {what} is text or a list of rows")
    if not cells:
        raise ValueError(f"the {what} is empty")
    return cells, columns
