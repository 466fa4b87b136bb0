"""Four greys on the UC8179, whose two RAMs then each hold one bit of every pixel."""

from inkdot._platform import TYPE_CHECKING, const, load_native
from inkdot.drivers.strips import Strips

if TYPE_CHECKING:
    from inkdot.drivers.display import Bytes
    from inkdot.drivers.epaper import EPaper

planes = load_native("inkdot.drivers._planes_viper")

_ROWS = const(4)


class GreySink:
    """A sink that splits rows of two bits a pixel over both RAMs. It takes whole pictures, in whole bytes."""

    def __init__(self, display: "EPaper") -> None:
        self._row_bytes = display.width >> 3
        self._to_new = Strips(display, lambda region, lines: display.put(display.NEW_RAM, region, lines))
        self._to_old = Strips(display, lambda region, lines: display.put(display.OLD_RAM, region, lines))
        self._high = memoryview(bytearray(_ROWS * self._row_bytes))
        self._low = memoryview(bytearray(_ROWS * self._row_bytes))
        self._to_new.start(display.region)
        self._to_old.start(display.region)

    def lay(self, rows: "Bytes", count: int, stride: int, skip: int) -> None:
        rows = memoryview(rows)
        for first in range(0, count, _ROWS):
            take = min(_ROWS, count - first)
            planes.split(rows[first * stride :], self._high, self._low, take * self._row_bytes)
            self._to_old.lay(self._low, take, self._row_bytes, 0)
            self._to_new.lay(self._high, take, self._row_bytes, 0)
