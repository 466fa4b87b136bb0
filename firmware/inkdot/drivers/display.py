"""`Display`, the base class of all display drivers: regions, orientation, and the order of calls."""

from builtins import int, isinstance, len  # noqa: UP029 - named here, MicroPython finds them sooner

from inkdot._platform import TYPE_CHECKING, check_buffer, preload
from inkdot.drivers.device import Device, check_refresh, sleep_through

if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any, TypeAlias

    Bytes: TypeAlias = "bytes | bytearray | memoryview"
    Region: TypeAlias = "tuple[int, int, int, int]"  # x, y, width, height
    Transfers: TypeAlias = "list[tuple[bytes, list[Any]]]"
    Pauses: TypeAlias = "Iterable[int]"  # milliseconds to wait, each before the work goes on
    Settings: TypeAlias = "dict[str, Any]"
    Drivers: TypeAlias = "dict[str, type[Display]]"

preload("inkdot.drivers._planes_viper")  # for `invert` and four greys


class Display(Device):
    """The base of a driver, which supplies `LIMITS`, the hooks at the end, and a `sink` that takes the rows.

    `sink.lay(rows, count, stride, skip)` gets `count` rows that are `stride` bytes apart, each starting
    `skip` bits into its first byte. On the way of the rows, calls of built-ins and inherited methods are
    kept few: each is a failed search of a table, and costs an RP2040 some 2,000 cycles.
    """

    LIMITS: "tuple[int, int]"  # the columns and lines of the controller's RAM
    sink: "Any"

    kind = "oled"
    align = (1, 1)
    has_contrast = False
    was_known = False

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
        super().__init__()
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
        # Bound here, it is found without searching up to five classes in vain at every call.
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
        try:
            width = self.width - x if width is None else width
            height = self.height - y if height is None else height
            across, down = self.align
            fits = _fits(x, width, self.width, across) and _fits(y, height, self.height, down)
        except TypeError:
            fits = False
        region: Any = (x, y, width, height)
        if not fits:
            raise ValueError(
                f"region {region} must be within the display, its edges multiples of {self.align}"
            )
        if levels != 2 and (levels != self.levels or region[2:] != (self.width, self.height)):
            raise ValueError("levels must be 2" + (", or 4 for a whole picture" if self.levels > 2 else ""))
        if pauses := self._begin_region(region, refresh, levels):
            try:
                sleep_through(pauses)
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

    def show_async(
        self, canvas: "Any", region: "Any" = None, *, at: "Any" = None, refresh: str = "auto"
    ) -> "Any":
        """`show` as a coroutine, which lets other tasks run while the display is busy."""
        from inkdot.drivers._async import show  # which loads asyncio

        return show(self, canvas, region, at, refresh)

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

    def _begin_region(self, region: "Region", refresh: str, levels: int) -> "Pauses":
        check_refresh(refresh)
        self._open_update()
        try:
            self.region = region
            self.refresh = refresh
            self.grey = levels > 2
            self._stays_known = levels == 2
            self.was_known = self.known
            self.known = False
            self._row_bytes = (region[2] * (levels >> 1) + 7) >> 3
            self._rows_left = region[3]
            pauses = self.start_update()
            self._lay = (self._inverter or self.sink).lay
            return pauses or ()
        except BaseException:
            self.abort()
            raise

    def _finish_update(self) -> None:
        if self._rows_left:
            raise self._usage_error()
        if pauses := self.end_update():
            sleep_through(pauses)
        self._close_update()

    def _close_update(self) -> None:
        self._rows_left = -1
        self.known = self._stays_known
        self._updating = False

    def _abort_update(self) -> None:
        self._rows_left = -1
        self._updating = False
        self.make_safe()

    def _usage_error(self) -> ValueError:
        if self._rows_left < 0:
            return ValueError("call begin() first")
        return ValueError(f"the region takes {self._rows_left} more rows of {self._row_bytes} bytes")

    # The hooks. They can read the open update's `region`, `refresh`, `grey` and `was_known`. The first two
    # may return their waits as `Pauses`, such as a generator, which `show` sleeps and `show_async` awaits.

    def start_update(self) -> "Pauses | None":
        """Get the chip and `sink` ready for `region`. Unless the picture `was_known`, blank the rest."""
        raise NotImplementedError

    def end_update(self) -> "Pauses | None":
        """Bring the finished region to the display."""
        raise NotImplementedError

    def make_safe(self) -> None:
        """Leave the hardware safe, whatever was interrupted."""


def check_contrast(level: int) -> None:
    if not (isinstance(level, int) and 0 <= level <= 255):
        raise ValueError("contrast must be a whole number from 0 to 255")


def _fits(start: int, size: int, limit: int, step: int) -> bool:
    end = start + size
    return isinstance(end, int) and 0 <= start < end <= limit and not (start % step or end % limit % step)
