"""Streaming: rows are turned a strip at a time, so no picture has to fit in RAM."""

from inkdot._port import TYPE_CHECKING, const
from inkdot.drivers._layout import Layout, fill

if TYPE_CHECKING:
    from collections.abc import Callable

    from inkdot.drivers._display import Box, Display

# Each strip costs a window and a transfer, so it is as large as a fragmented heap can still give.
_MOST_BYTES = const(2048)
# Turned, eight rows would make a window one byte wide, which the UC81xx datasheets advise against.
_LEAST_ROWS = const(16)


def alignment(width: int, rotate: int) -> "tuple[int, int]":
    """The `align` of a controller whose windows are whole bytes of lines that are `width` pixels long."""
    unit = width if width & 7 and rotate in (90, 180) else 8  # mirrored bytes start off the user's grid
    return (1, unit) if rotate % 180 else (unit, 1)


class Strips:
    """Hands a region to `put(box, lines)` in rectangles of the controller's own coordinates."""

    def __init__(self, display: "Display", put: "Callable[[Box, memoryview], None]") -> None:
        row_bytes = (display.width + 7) >> 3
        self._most = max(1, _MOST_BYTES // (row_bytes * _LEAST_ROWS)) * _LEAST_ROWS
        self._layout = Layout(memoryview(bytearray(row_bytes * self._most)), display._rotate)
        self._display = display
        self._put = put

    def start(self, region: "Box") -> None:
        self._x, self._y, self._width, height = region
        self._bottom = self._y + height
        self._room = 0

    def lay(self, rows: memoryview, count: int, stride: int, skip: int) -> None:
        while True:
            if not self._room:
                self._next_strip()
            take = min(count, self._room)
            self._layout.lay(rows, take, stride, skip)
            self._room -= take
            if not self._room:
                self._put(self._box, self._lines)
            count -= take
            if not count:
                return
            rows = rows[take * stride :]

    def blank(self, put: "Callable[[Box, memoryview], None]") -> None:
        """Hand a white picture to `put`."""
        fill(self._layout.target, 0xFF)
        self.start((0, 0, self._display.width, self._display.height))
        while self._y < self._bottom:
            self._next_strip()
            put(self._box, self._lines)

    def _next_strip(self) -> None:
        display, y, width = self._display, self._y, self._width
        # Strips have to meet on the controller's byte boundaries, which a mirror counts from the far edge.
        rows = self._most - ((y - display.height if display._rotate == 90 else y) & 7)
        self._room = rows = min(rows, self._bottom - y)
        self._box = box = display._on_glass(self._x, y, width, rows)
        pitch = (box[2] + 7) >> 3
        self._lines = self._layout.target[: pitch * box[3]]
        self._layout.aim((width, rows), pitch, 0, 0, 0, width)
        self._y = y + rows
