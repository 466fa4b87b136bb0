"""`Display`, the base class of all display drivers: regions, orientation, and the order of calls."""

from inkdot._platform import TYPE_CHECKING, check_buffer, preload

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeAlias

    Bytes: TypeAlias = "bytes | bytearray | memoryview"
    Region: TypeAlias = "tuple[int, int, int, int]"  # x, y, width, height
    Transfers: TypeAlias = "list[tuple[bytes, list[Any]]]"
    Settings: TypeAlias = "dict[str, Any]"
    Drivers: TypeAlias = "dict[str, type[Display]]"

preload("inkdot.drivers._planes_viper")  # for `invert` and four greys


class Display:
    """The base of a driver, which supplies `LIMITS`, the hooks at the end, and a `sink` that takes the rows.

    `sink.lay(rows, count, stride, skip)` gets `count` rows that are `stride` bytes apart, each starting
    `skip` bits into its first byte. On the way of the rows, calls of built-ins and inherited methods are
    kept few: each is a failed search of a table, and costs an RP2040 some 2,000 cycles.
    """

    LIMITS: "tuple[int, int]"  # the columns and lines of the controller's RAM
    sink: "Any"

    kind = "oled"
    levels = 2
    align = (1, 1)
    known = False
    updates = 0
    on_wait: "Callable[[], object] | None" = None
    config: "Settings | None" = None  # the board's, if `open_display` built this

    _inverter: "Any" = None
    _row_bytes = 1
    _rows_left = -1  # while no update is open

    def __init__(
        self,
        width: int,
        height: int,
        *,
        rotate: int = 0,
        mirror: bool = False,
        invert: bool = False,
        column_offset: int = 0,
    ) -> None:
        columns, lines = self.LIMITS
        if rotate not in (0, 90, 180, 270):
            raise ValueError("rotate must be 0, 90, 180 or 270")
        if not (0 < width <= columns and 0 < height <= lines):
            raise ValueError(f"this controller drives at most {columns}x{lines} pixels")
        if not 0 <= column_offset <= columns - width:
            raise ValueError(f"column_offset must be from 0 to {columns - width}")
        self.column_offset = column_offset
        self.native_size = (width, height)
        # The way from the user's picture to the controller's: flip it, then swap x and y if `turned`.
        self.flip_x = (rotate >= 180) != bool(mirror)
        self.flip_y = rotate in (90, 180)
        self.turned = rotate in (90, 270)
        self.width, self.height = (height, width) if self.turned else (width, height)
        self.ink = int(self.kind == "oled")
        self.paper = 1 - self.ink
        self.blank = 0x00 if (self.kind == "oled") != bool(invert) else 0xFF  # a byte of empty background
        # Bound here, it is found without searching up to four classes in vain at every call.
        self.write = self.write  # type: ignore[method-assign]
        if invert:
            from inkdot.drivers._invert import InvertingSink  # few displays need it, or its native code

            self._inverter = InvertingSink(self)

    @classmethod
    def from_config(
        cls, config: "Settings", peripheral: "Any", pins: "Settings", options: "Settings"
    ) -> "Display":
        """Build it from a board's open `I2C` or `SPI`, its `Pin`s by role, and its [display] table."""
        for role in ("reset", "busy"):
            if role in pins:
                options[role] = pins[role]
        bus: Any
        if "sda" in pins:  # a board loads only its own bus
            from inkdot.drivers.i2c import I2CBus

            bus = I2CBus(peripheral, config["bus"]["address"])
        else:
            from inkdot.drivers.spi import SPIBus

            bus = SPIBus(peripheral, cs=pins["cs"], dc=pins["dc"])
        return cls(bus, **options)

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
            raise ValueError(
                f"region {region} must be within the display, its edges multiples of {self.align}"
            )
        if refresh not in ("auto", "full", "fast", "partial"):
            raise ValueError("refresh must be auto, full, fast or partial")
        if levels != 2 and (levels != self.levels or width * height != self.width * self.height):
            raise ValueError("levels must be 2" + (", or 4 for a whole picture" if self.levels > 2 else ""))
        if self._rows_left >= 0:
            self.abort()
        self.updates += 1
        self.region = region
        self.refresh = refresh
        self.grey = levels > 2
        self.was_known = self.known
        self.known = False
        self._row_bytes = (width * (levels >> 1) + 7) >> 3
        self._rows_left = height
        try:
            self.start_update()
            self._lay = (self._inverter or self.sink).lay
        except BaseException:
            self.abort()
            raise

    def write(self, rows: "Bytes") -> None:
        """Take the region's next packed rows."""
        try:
            check_buffer(rows)
            size, row_bytes = len(rows), self._row_bytes
            count = size // row_bytes
            if size % row_bytes or count > self._rows_left:
                raise self._usage_error()
            if count:
                self._rows_left -= count
                self._lay(rows, count, row_bytes, 0)
        except BaseException:
            self.abort()
            raise

    def finish(self) -> None:
        """Show what was written, and return once the display is done."""
        try:
            if self._rows_left:
                raise self._usage_error()
            self.end_update()
        except BaseException:
            self.abort()
            raise
        self._rows_left = -1
        self.known = not self.grey

    def abort(self) -> None:
        """Give up an unfinished update, if there is one."""
        self._rows_left = -1
        self.make_safe()

    def show(self, canvas: "Any", region: "Region | None" = None, *, refresh: str = "auto") -> None:
        """Show a canvas of the display's size, or just one region of it if the rest is `known`."""
        x, y, width, height = 0, 0, self.width, self.height
        stride = (width + 7) >> 3
        check_buffer(canvas.buffer)
        pixels = memoryview(canvas.buffer)
        if canvas.width != width or canvas.height != height or len(pixels) < stride * height:
            raise ValueError(f"the canvas must be {width}x{height}, as the display is")
        if region is not None and self.known:
            x, width = _widen(region[0], region[2], width, self.align[0])
            y, height = _widen(region[1], region[3], height, self.align[1])
            if not (width and height):
                return
        rows = pixels[y * stride + (x >> 3) : (y + height) * stride]
        self.begin(x, y, width, height, refresh=refresh)
        try:
            self._lay(rows, height, stride, x & 7)
            self._rows_left = 0
        except BaseException:
            self.abort()
            raise
        self.finish()

    def sleep(self) -> None:
        """Draw as little current as possible until the next update."""
        self.abort()
        self.power_down()

    def contrast(self, level: int) -> None:
        """Set an OLED's brightness or an LCD's darkness, from 0 to 255."""
        raise ValueError("this display has no contrast setting")

    def to_native(self, x: int, y: int, width: int, height: int) -> "Region":
        """Where a region lies in the controller's own coordinates."""
        if self.flip_x:
            x = self.width - x - width
        if self.flip_y:
            y = self.height - y - height
        return (y, x, height, width) if self.turned else (x, y, width, height)

    def _usage_error(self) -> ValueError:
        if self._rows_left < 0:
            return ValueError("call begin() first")
        return ValueError(f"the region takes {self._rows_left} more rows of {self._row_bytes} bytes")

    # The hooks. They can read the open update's `region`, `refresh`, `grey` and `was_known`.

    def start_update(self) -> None:
        """Get the chip and `sink` ready for `region`. Unless the picture `was_known`, blank the rest."""
        raise NotImplementedError

    def end_update(self) -> None:
        """Bring the finished region to the display."""
        raise NotImplementedError

    def power_down(self) -> None:
        """Enter the state of least current."""

    def make_safe(self) -> None:
        """Leave the hardware safe, whatever was interrupted."""


def _fits(start: int, size: int, limit: int, step: int) -> bool:
    end = start + size
    return isinstance(end, int) and 0 <= start < end <= limit and not (start % step or end % limit % step)


def _widen(start: int, length: int, limit: int, unit: int) -> "tuple[int, int]":
    """Clip a span, and grow it to multiples of `unit`."""
    start, end = max(start, 0), min(start + length, limit)
    if end <= start:
        return 0, 0
    start -= start % unit
    return start, min(end + -end % unit, limit) - start
