"""The canvas that `inkdot.bands` draws on."""

from inkdot.canvas import Canvas
from inkdot.surface import hold_rows


class Band(Canvas):
    """Looks like a canvas of the full height, but has only `rows` rows in RAM at a time."""

    def __init__(self, width: int, height: int, rows: int) -> None:
        super().__init__(width, rows)
        self.height = height
        self._rows = rows
        if rows < height:
            self._packed_rows = None

    def start_at(self, top: int) -> "memoryview":
        """Become the black, unclipped rows from `top` on, and return their bytes."""
        rows = min(self._rows, self.height - top)
        hold_rows(self.ink_surface, top, top + rows)
        self.fill(0)
        return memoryview(self.buffer)[: rows * ((self.width + 7) >> 3)]
