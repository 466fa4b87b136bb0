"""Swapping black and white on the way to a display's sink."""

from inkdot._port import TYPE_CHECKING, native

if TYPE_CHECKING:
    from inkdot.drivers.display import Bytes, Display

planes = native("inkdot.drivers._planes_viper")


class Negative:
    def __init__(self, display: "Display") -> None:
        self._display = display
        self._row = memoryview(bytearray((display.width + 3) >> 2))  # room for four greys

    def lay(self, rows: "Bytes", count: int, stride: int, skip: int) -> None:
        rows = memoryview(rows)
        for start in range(0, count * stride, stride):
            row = rows[start : start + stride]
            planes.invert(row, self._row, len(row))
            self._display.sink.lay(self._row[: len(row)], 1, stride, skip)
