"""The canvas that `inkdot.bands` draws on."""

from inkdot.canvas import Canvas
from inkdot.surface import move_band


class Band(Canvas):
    """A canvas that reports the picture's full height, but has only `rows` rows in RAM at a time."""

    def __init__(self, width: int, height: int, rows: int) -> None:
        super().__init__(width, rows)
        self.height = height
        self._rows = rows
        if rows < height:
            self._ink_bitmap = self._ink_frame = None

    def start_at(self, top: int) -> "memoryview":
        """Move to the rows from `top` on, clear them and reset the clip rectangle. Returns their bytes."""
        rows = min(self._rows, self.height - top)
        move_band(self.ink_surface, top, top + rows)
        self._ink_frame = self._ink_whole_frame or self._ink_frame
        self.fill(0)
        return memoryview(self.buffer)[: rows * ((self.width + 7) >> 3)]
