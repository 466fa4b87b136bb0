"""The base class and opcodes of UltraChip's UC81xx e-paper controllers."""

from struct import pack

from inkdot._platform import TYPE_CHECKING, const
from inkdot.drivers.epaper import EPaper

if TYPE_CHECKING:
    from inkdot.drivers.display import Bytes, Pauses, Region

_POWER_OFF = const(0x02)
_POWER_ON = const(0x04)
_DEEP_SLEEP = const(0x07)
_WRITE_OLD = const(0x10)
_REFRESH = const(0x12)
_WRITE_NEW = const(0x13)
_POLARITY = const(0x50)
_WINDOW = const(0x90)
_ENTER_WINDOW = const(0x91)
_LEAVE_WINDOW = const(0x92)


class UC81xx(EPaper):
    BUSY_LEVEL = 0
    OLD_RAM = _WRITE_OLD
    NEW_RAM = RED_RAM = _WRITE_NEW
    WINDOW_FORMAT: str
    BORDER_FLOATS: bytes

    def put(self, ram: int, region: "Region", lines: "Bytes") -> None:
        self.window(*region)
        self.command(ram, lines)

    def window(self, x: int, y: int, width: int, height: int) -> None:
        x, y = x + self.column_offset, y + self.row_offset
        self.command(_ENTER_WINDOW)
        self.command(_WINDOW, pack(self.WINDOW_FORMAT, x & ~7, (x + width - 1) | 7, y, y + height - 1, 1))

    def select(self, mode: str) -> None:
        self.command(_LEAVE_WINDOW)  # a refresh of the whole panel is cleaner than one of a window
        super().select(mode)

    def drive(self) -> "Pauses":
        yield from self.running(_POWER_ON)
        yield from self.running(_REFRESH)
        yield from self.power_off()

    def power_off(self) -> "Pauses":
        self.command(_POWER_OFF)
        return self.waiting()

    def deep_sleep(self) -> None:
        self.command(_POLARITY, self.BORDER_FLOATS)
        self.command(_DEEP_SLEEP, b"\xa5")
