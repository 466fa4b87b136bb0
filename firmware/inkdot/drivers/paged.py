"""The base class of OLEDs and small LCDs, whose RAM is in pages of eight rows."""

from builtins import bytes  # noqa: UP029 - named here, MicroPython finds it sooner

from inkdot import timing
from inkdot._platform import TYPE_CHECKING, const, native_on_arm
from inkdot.drivers.changes import TrackedLayout
from inkdot.drivers.device import sleep_through
from inkdot.drivers.display import Display, check_contrast
from inkdot.drivers.layout import fill

if TYPE_CHECKING:
    from typing import Any

    from inkdot.drivers.display import Pauses, Region, Transfers
    from inkdot.drivers.i2c import I2CBus
    from inkdot.drivers.spi import SPIBus

_COLUMN_LOW = const(0x00)
_COLUMN_HIGH = const(0x10)
_PAGE = const(0xB0)

_LIGHT_UP_MS = const(100)
_EVERY_FRAME = (
    "align kind _inverter show begin finish is_updating _in_use _hold _begin_region _open_update "
    + "start_update _finish_update end_update _update to_native _transfers_for window_commands _send "
    + "_close_update"
)


class Paged(Display):
    """A page-addressed display. It keeps a shadow buffer, 1 kB for 128x64, so a region may have any edges."""

    LIGHT_UP: "tuple[int, ...]"  # the commands that show the RAM
    POWER_DOWN: "tuple[int, ...]"
    MAX_ROW_OFFSET = 63

    has_contrast = True

    _regions: "list[Region] | None" = None
    _awake = False
    _configured = False

    def __init__(
        self,
        bus: "I2CBus | SPIBus",
        width: int = 128,
        height: int = 64,
        *,
        reset: "Any" = None,
        row_offset: int = 0,
        contrast: "int | None" = None,
        **options: "Any",
    ) -> None:
        super().__init__(width, height, **options)
        if not 0 <= row_offset <= self.MAX_ROW_OFFSET:
            raise ValueError(f"row_offset must be from 0 to {self.MAX_ROW_OFFSET}")
        if contrast is not None:
            check_contrast(contrast)
        self.row_offset = row_offset
        self._bus, self._reset, self._contrast = bus, reset, contrast
        self._shadow = memoryview(bytearray(width * ((height + 7) >> 3)))
        fill(self._shadow, self.blank)
        self.sink = TrackedLayout(self._shadow, self, width, pages=True)
        # Found in the object, these are not first sought in vain in up to five classes: a tenth of a frame.
        for name in _EVERY_FRAME.split():
            setattr(self, name, getattr(self, name))
        if reset is not None:
            reset.init(reset.OUT, value=1)
        sleep_through(self._update([]))

    def contrast(self, level: int) -> None:
        check_contrast(level)
        self._contrast = level
        self.submit(self._send_contrast)

    def start_update(self) -> None:
        if not self.was_known:
            fill(self._shadow, self.blank)
        self.sink.start(self.region, self.was_known and self.refresh == "auto")

    def end_update(self) -> "Pauses":
        return self._update(self.sink.changes() if self.was_known else [(0, 0, self.width, self.height)])

    def power_down(self) -> None:
        self._awake = False
        self.command(*self.POWER_DOWN)

    def command(self, *codes: int) -> None:
        self._send([(bytes(codes), [])])

    def _update(self, regions: "list[Region]") -> "Pauses":
        if not self._configured:
            self._restart()
            regions = [(0, 0, self.width, self.height)]
        if regions != self._regions:  # frames of an animation reuse their transfers
            transfers: Transfers = []
            for region in regions:
                transfers += self._transfers_for(region)
            self._transfers, self._regions = transfers, regions
        if regions:
            self._send(self._transfers)
        if self._awake:
            return ()
        self.command(*self.LIGHT_UP)  # only now, as RAM starts out random
        self._awake = True
        return (_LIGHT_UP_MS,)

    @native_on_arm
    def _transfers_for(self, region: "Region") -> "Transfers":
        """The commands and data that send a region of the shadow buffer to the controller."""
        x, y, width, height = self.to_native(*region)
        shadow, pitch, column = self._shadow, self.native_size[0], x + self.column_offset
        top, bottom = y >> 3, (y + height - 1) >> 3
        window = self.window_commands(column, column + width - 1, top, bottom)
        if window and width == pitch:
            return [(window, [shadow[top * pitch : (bottom + 1) * pitch]])]
        chunks: list[Any] = []
        transfers = [(window, chunks)] if window else []
        for page in range(top, bottom + 1):
            chunk = shadow[page * pitch + x : page * pitch + x + width]
            if window:
                chunks.append(chunk)
            else:
                transfers.append((self.page_commands(column, page), [chunk]))
        return transfers

    def _send(self, transfers: "Transfers") -> None:
        try:
            self._bus.send(transfers)
        except BaseException:
            self._configured = False  # the module may have lost its power, or be within a command
            raise

    def _send_contrast(self) -> None:
        if self._contrast is not None:
            self.command(*self.contrast_commands(self._contrast))

    def _restart(self) -> None:
        if self._reset is not None:
            for level, duration in ((1, 1), (0, 10), (1, 1)):
                self._reset(level)
                timing.sleep_ms(duration)
        self._awake = False
        self.configure()
        self._send_contrast()
        self._configured = True

    # The hooks

    def configure(self) -> None:
        """Set every register, as a module with no reset pin keeps old values. Leave the display off."""
        raise NotImplementedError

    def contrast_commands(self, level: int) -> "tuple[int, ...]":
        """The commands that set a contrast from 0 to 255."""
        raise NotImplementedError

    def page_commands(self, column: int, page: int) -> bytes:
        """The commands that set the column and page of the data that follows."""
        return bytes((_PAGE | page, _COLUMN_LOW | column & 15, _COLUMN_HIGH | column >> 4))

    def window_commands(self, left: int, right: int, top: int, bottom: int) -> bytes:
        """The commands that set a window of columns and pages, inclusive. Empty if the chip has none."""
        return b""
