"""What every display has in common: regions, rotation, and the order of calls."""

from inkdot._port import const
from inkdot.errors import _words

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeAlias

    Bytes: TypeAlias = "bytes | bytearray | memoryview"
    Box: TypeAlias = "tuple[int, int, int, int]"  # x, y, width, height
    Transfers: TypeAlias = "list[tuple[bytes, list[Any]]]"


def _fits(start: int, size: int, limit: int, step: int) -> bool:
    end = start + size
    return isinstance(end, int) and 0 <= start < end <= limit and not (start % step or end % limit % step)


class Display:
    """A controller's driver supplies the hooks at the end, and a `_sink` that takes the rows.

    `_sink.lay(rows, count, stride, skip)` gets `count` rows that are `stride` bytes apart, each starting
    `skip` bits into its first byte. On the way of the rows, calls of built-ins and inherited methods are
    kept few: each is a failed search of a table, and costs an RP2040 some 2,000 cycles.
    """

    kind = "oled"
    levels = 2
    align = (1, 1)
    known = False
    updates = 0
    on_wait: "Callable[[], object] | None" = None

    _LIMITS: "tuple[int, int]"  # the size of the controller's RAM
    _sink: "Any"
    _show_canvas: "Any" = None
    _row_bytes = 1
    _rows_left = -1  # while no update is open

    def __init__(self, width: int, height: int, rotate: int, offset: int = 0) -> None:
        limits = self._LIMITS
        if rotate not in (0, 90, 180, 270):
            raise ValueError(_words("rotate"))
        if not (0 < width <= limits[0] and 0 < height <= limits[1]):
            raise ValueError(_words("size", *limits))
        if not 0 <= offset <= limits[0] - width:
            raise ValueError(_words("offset", limits[0] - width))
        self._rotate = rotate
        self._offset = offset
        self._glass = (width, height)
        self.width, self.height = (height, width) if rotate % 180 else (width, height)

    def begin(
        self,
        x: int = 0,
        y: int = 0,
        width: "int | None" = None,
        height: "int | None" = None,
        *,
        refresh: str = "auto",
        levels: int = 2,
    ) -> None:
        """Start to update a region. Unless the picture is `known`, all else becomes blank."""
        width = self.width - x if width is None else width
        height = self.height - y if height is None else height
        region = (x, y, width, height)
        if not (_fits(x, width, self.width, self.align[0]) and _fits(y, height, self.height, self.align[1])):
            raise ValueError(_words("region", region, self.align))
        if refresh not in ("auto", "full", "fast", "partial"):
            raise ValueError(_words("refresh"))
        if levels != 2 and (levels != self.levels or width * height != self.width * self.height):
            raise ValueError(_words("grey" if self.levels > 2 else "levels"))
        if self._rows_left >= 0:
            self.abort()
        self.updates += 1
        self._region = region
        self._refresh = refresh
        self._grey = levels > 2
        self._row_bytes = (width * (levels >> 1) + 7) >> 3
        self._had_picture = self.known
        self.known = False
        self._rows_left = height
        try:
            self._start()
        except BaseException:
            self.abort()
            raise

    def write(self, rows: "Bytes") -> None:
        """Take the region's next packed rows."""
        size, row_bytes = len(rows), self._row_bytes
        count = size // row_bytes
        if size % row_bytes or count > self._rows_left:
            raise self._misuse()
        if count:
            try:
                self._rows_left -= count
                self._sink.lay(rows, count, row_bytes, 0)
            except BaseException:
                self.abort()
                raise

    def finish(self) -> None:
        """Show what was written, and return once the glass is done."""
        try:
            if self._rows_left:
                raise self._misuse()
            self._end()
        except BaseException:
            self.abort()
            raise
        self._rows_left = -1
        self.known = not self._grey

    def abort(self) -> None:
        """Give up an unfinished update, if there is one."""
        self._rows_left = -1
        self._halt()

    def show(self, canvas: "Any", region: "Box | None" = None, *, refresh: str = "auto") -> None:
        """Show a canvas of the display's size, or just one region of it if the rest is `known`."""
        if not self._show_canvas:  # a board that only receives pictures has better uses for its RAM
            from inkdot.drivers._show import show

            self._show_canvas = show
        self._show_canvas(self, canvas, region, refresh)

    def sleep(self) -> None:
        """Draw as little current as possible until the next update."""
        self.abort()
        self._sleep()

    def _misuse(self) -> ValueError:
        return ValueError(
            _words("begin" if self._rows_left < 0 else "rows", self._rows_left, self._row_bytes)
        )

    def _on_glass(self, x: int, y: int, width: int, height: int) -> "Box":
        """Where a region lies in the controller's own coordinates."""
        if self._rotate >= 180:
            x = self.width - x - width
        if self._rotate in (90, 180):
            y = self.height - y - height
        return (y, x, height, width) if self._rotate % 180 else (x, y, width, height)

    def _halt(self) -> None:
        """Make the hardware safe, whatever was interrupted."""

    if TYPE_CHECKING:  # what a driver adds; as real methods they would only take RAM

        def _start(self) -> None:
            """Get the chip and `_sink` ready for `_region`."""

        def _end(self) -> None:
            """Bring the finished region to the glass."""

        def _sleep(self) -> None:
            """Enter the state of least current."""
