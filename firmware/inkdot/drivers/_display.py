"""What every display has in common: regions, rotation, and the order of calls."""

from inkdot._port import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeAlias

    Bytes: TypeAlias = "bytes | bytearray | memoryview"
    Box: TypeAlias = "tuple[int, int, int, int]"  # x, y, width, height


class Display:
    """A controller's driver supplies `_sink`, which takes the rows, and the four hooks at the end."""

    kind = "oled"
    levels = 2
    align = (1, 1)
    known = False
    updates = 0
    on_wait: "Callable[[], object] | None" = None

    _LIMITS: "tuple[int, int]"  # the size of the controller's RAM
    _sink: "Any"
    _rows_left = -1  # while no update is open

    def __init__(self, width: int, height: int, rotate: int, offset: int = 0) -> None:
        limits = self._LIMITS
        if rotate not in (0, 90, 180, 270):
            raise ValueError("rotate must be 0, 90, 180 or 270")
        if not (0 < width <= limits[0] and 0 < height <= limits[1]):
            raise ValueError(f"this controller drives at most {limits[0]}x{limits[1]} pixels")
        if not 0 <= offset <= limits[0] - width:
            raise ValueError(f"column_offset must be from 0 to {limits[0] - width}")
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
        if not isinstance(x + y + width + height, int):
            raise ValueError("a region takes whole numbers")
        if not (0 <= x < x + width <= self.width and 0 <= y < y + height <= self.height):
            raise ValueError(f"region {region} is not within {self.width}x{self.height}")
        if self.align != (1, 1) and self._widen(x, y, width, height) != region:
            raise ValueError(f"the edges of region {region} must be multiples of {self.align}")
        if refresh not in ("auto", "full", "fast", "partial"):
            raise ValueError("refresh must be auto, full, fast or partial")
        if levels != 2 and (levels != self.levels or width * height != self.width * self.height):
            raise ValueError("levels must be 2" + (", or 4 for a whole picture" if self.levels > 2 else ""))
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
        count, spare = divmod(len(rows), self._row_bytes if self._rows_left >= 0 else 1)
        if spare or count > self._rows_left:
            raise self._misuse(f"takes whole rows, not {len(rows)} bytes")
        if count:
            self._feed(memoryview(rows), count, self._row_bytes, 0)

    def finish(self) -> None:
        """Show what was written, and return once the glass is done."""
        try:
            if self._rows_left:
                raise self._misuse("is not complete")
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
        stride = (self.width + 7) >> 3
        pixels = memoryview(canvas.buffer)
        if (canvas.width, canvas.height) != (self.width, self.height) or len(pixels) < stride * self.height:
            raise ValueError(f"the canvas must be {self.width}x{self.height}, as the display is")
        x, y, width, height = 0, 0, self.width, self.height
        if region and self.known:
            x, y, width, height = self._widen(*region)
            if min(width, height, region[2], region[3]) <= 0:
                return
        self.begin(x, y, width, height, refresh=refresh)
        self._feed(pixels[y * stride + (x >> 3) :], height, stride, x & 7)
        self.finish()

    def sleep(self) -> None:
        """Draw as little current as possible until the next update."""
        self.abort()
        self._sleep()

    def _feed(self, rows: memoryview, count: int, stride: int, skip: int) -> None:
        try:
            self._rows_left -= count
            self._sink.lay(rows, count, stride, skip)
        except BaseException:
            self.abort()
            raise

    def _misuse(self, fault: str) -> ValueError:
        if self._rows_left < 0:
            return ValueError("call begin() first")
        return ValueError(f"the region {fault}: it lacks {self._rows_left} rows of {self._row_bytes} bytes")

    def _widen(self, x: int, y: int, width: int, height: int) -> "Box":
        """Grow a region to the alignment, and clip it."""
        x_unit, y_unit = self.align
        left, top = max(x - x % x_unit, 0), max(y - y % y_unit, 0)
        right = min(x + width + -(x + width) % x_unit, self.width)
        bottom = min(y + height + -(y + height) % y_unit, self.height)
        return left, top, right - left, bottom - top

    def _on_glass(self, x: int, y: int, width: int, height: int) -> "Box":
        """Where a region lies in the controller's own coordinates."""
        if self._rotate >= 180:
            x = self.width - x - width
        if self._rotate in (90, 180):
            y = self.height - y - height
        return (y, x, height, width) if self._rotate % 180 else (x, y, width, height)

    def _start(self) -> None:
        """Get the chip and `_sink` ready for `_region`."""
        raise NotImplementedError

    def _end(self) -> None:
        """Bring the finished region to the glass."""

    def _halt(self) -> None:
        """Make the hardware safe, whatever was interrupted."""

    def _sleep(self) -> None:
        """Enter the state of least current."""
