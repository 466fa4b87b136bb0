"""The kinds of code, and a code that was found."""

from typing import NamedTuple

from PIL import Image

from inkdot_host.picture._plan import Box

Block = tuple[int, int, int, int]  # a box of whole pixels


class Symbol(NamedTuple):
    name: str
    quiet: int  # the margin that its standard asks for, in cells
    least_quiet: int  # the margin that is kept in preference to larger cells


BARS = Symbol("bar code", 10, 6)
QR = Symbol("QR code", 4, 2)
DATA_MATRIX = Symbol("Data Matrix code", 2, 1)
AZTEC = Symbol("Aztec code", 2, 1)
PDF417 = Symbol("PDF417 code", 2, 2)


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
