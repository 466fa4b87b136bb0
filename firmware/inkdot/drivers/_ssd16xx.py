"""The base class and opcodes of Solomon's SSD16xx e-paper controllers."""

from struct import pack

from inkdot._platform import TYPE_CHECKING, const
from inkdot.drivers.epaper import EPaper

if TYPE_CHECKING:
    from inkdot.drivers.display import Bytes, Pauses, Region
    from inkdot.drivers.epaper import Commands

_GATE_LINES = const(0x01)
GATE_VOLTAGE = const(0x03)
SOURCE_VOLTAGES = const(0x04)
_DEEP_SLEEP = const(0x10)
_ENTRY_MODE = const(0x11)
_SOFT_RESET = const(0x12)
_SENSOR = const(0x18)
_TEMPERATURE = const(0x1A)
_ACTIVATE = const(0x20)
RAM_OPTIONS = const(0x21)
_UPDATE_STEPS = const(0x22)
_WRITE_NEW = const(0x24)
_WRITE_OLD = const(0x26)
VCOM = const(0x2C)
WRITE_LUT = const(0x32)
DISPLAY_OPTIONS = const(0x37)
BORDER = const(0x3C)
_X_WINDOW = const(0x44)
_Y_WINDOW = const(0x45)
_X_COUNTER = const(0x4E)
_Y_COUNTER = const(0x4F)

# Every set of update steps ends by switching the analog side and the clock off.
FULL = (_UPDATE_STEPS, b"\xf7")
PARTIAL = (_UPDATE_STEPS, b"\xff")
FULL_BY_LUT = (_UPDATE_STEPS, b"\xc7")
PARTIAL_BY_LUT = (_UPDATE_STEPS, b"\xcf")

BORDER_LEFT_ALONE = (BORDER, b"\x80")
OLD_RAM_IGNORED = (RAM_OPTIONS, b"\x40\x00")
BOTH_RAMS = (RAM_OPTIONS, b"\x00\x00")


def fast(degrees: int) -> "Commands":
    """The commands for a fast refresh. Its short waveform is stored as that for a high temperature."""
    return (_TEMPERATURE, bytes((degrees,))), (_UPDATE_STEPS, b"\xd7")


class SSD16xx(EPaper):
    BUSY_LEVEL = 1
    OLD_RAM = RED_RAM = _WRITE_OLD
    NEW_RAM = _WRITE_NEW
    SOFT_RESET = _SOFT_RESET
    FULL_NEEDS_BOTH = True  # partial refreshes swap the RAMs
    X_IN_PIXELS = False  # and in two bytes; otherwise in bytes, and in one
    SLEEP_MODE = b"\x01"

    gate_order = 0x00
    bottom_first = False  # the panel's gates run upwards

    def configure(self) -> None:
        self.command(_GATE_LINES, pack("<HB", self.row_offset + self.native_size[1] - 1, self.gate_order))
        self.command(_ENTRY_MODE, b"\x01" if self.bottom_first else b"\x03")  # rightwards, then up or down
        self.command(_SENSOR, b"\x80")  # the internal one
        super().configure()

    def put(self, ram: int, region: "Region", lines: "Bytes") -> None:
        x, y, width, height = region
        left, right = x + self.column_offset, (x + self.column_offset + width - 1) | 7
        columns = pack("<HH", left, right) if self.X_IN_PIXELS else bytes((left >> 3, right >> 3))
        if self.bottom_first:
            first = self.row_offset + self.native_size[1] - 1 - y
            rows = pack("<HH", first, first - height + 1)
        else:
            first = self.row_offset + y
            rows = pack("<HH", first, first + height - 1)
        self.command(_X_WINDOW, columns)
        self.command(_Y_WINDOW, rows)
        self.command(_X_COUNTER, columns[: len(columns) >> 1])
        self.command(_Y_COUNTER, rows[:2])
        self.command(ram, lines)

    def drive(self) -> "Pauses":
        return self.running(_ACTIVATE)

    def power_off(self) -> None:
        self.command(_UPDATE_STEPS, b"\x83")
        self.command(_ACTIVATE)
        self.wait()

    def deep_sleep(self) -> None:
        self.command(_DEEP_SLEEP, self.SLEEP_MODE)  # BUSY now stays high, so there is nothing to wait for


def padded(rows: "tuple[bytes, ...]", width: int, count: int) -> bytes:
    """A part of a LUT: `count` rows of `width` bytes, all 0 where they are not given."""
    return b"".join([row + bytes(width - len(row)) for row in rows]) + bytes(width * (count - len(rows)))
