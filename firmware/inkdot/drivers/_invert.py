"""The `invert` option: a sink that swaps black and white, in front of the display's own."""

from inkdot._platform import TYPE_CHECKING, load_native

if TYPE_CHECKING:
    from inkdot.drivers.display import Bytes, Display

planes = load_native("inkdot.drivers._planes_viper")


class InvertingSink:
    def __init__(self, display: "Display") -> None:
        self._display = display
        self._row = memoryview(bytearray((display.width + 7) >> 2))  # room for four greys

    def lay(self, rows: "Bytes", count: int, stride: int, skip: int) -> None:
        rows = memoryview(rows)
        for start in range(0, count * stride, stride):
            row = rows[start : start + min(stride, len(self._row))]  # a canvas may be wider than the display
            planes.invert(row, self._row, len(row))
            self._display.sink.lay(self._row[: len(row)], 1, stride, skip)
