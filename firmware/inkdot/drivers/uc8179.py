"""7.5in and 5.83in e-paper on UltraChip's UC8179. It streams, and keeps no picture in the MCU."""

from struct import pack

from inkdot._port import TYPE_CHECKING, const
from inkdot.drivers._uc81xx import UC81xx, waveform
from inkdot.drivers.epaper import Panel

if TYPE_CHECKING:
    from typing import Any

    from inkdot.drivers.display import Box, Bytes, Drivers
    from inkdot.drivers.epaper import Commands

_PANEL_SETTING = const(0x00)
_SUPPLIES = const(0x01)
_BOOSTER = const(0x06)
_DUAL_SPI = const(0x15)
_POLARITY = const(0x50)
_END_VOLTAGE = const(0x52)
_GATE_SOURCE_GAP = const(0x60)
_RESOLUTION = const(0x61)
_TEMPERATURE_SOURCE = const(0xE0)
_TEMPERATURE = const(0xE5)

_LUT_ON_CHIP = (_PANEL_SETTING, b"\x1f")
_LUT_IN_REGISTERS = (_PANEL_SETTING, b"\x3f")
_WITH_RED = (_PANEL_SETTING, b"\x0f")

_15_VOLTS = (_SUPPLIES, b"\x07\x07\x3f\x3f")  # GxEPD2 and bb_epaper
_LOW_VOLTS = (_SUPPLIES, b"\x07\x07\x28\x17")  # Waveshare, since commit aabe2c1 of its e-Paper
_USUAL_BOOSTER = (_BOOSTER, b"\x17\x17\x28\x17")

# 1 is white, and new is copied to old after a refresh. In a partial one the border floats.
_POLARITY_FULL = const(b"\x29")
_POLARITY_PARTIAL = const(b"\xa9")
_USUAL_POLARITY = (_POLARITY, b"\x29\x07")

_SENSED = (_TEMPERATURE_SOURCE, b"\x00")
_FORCED = (_TEMPERATURE_SOURCE, b"\x02")


def _recent(supplies: "tuple[int, bytes]", interval: bytes = b"\x07", more: "Commands" = ()) -> Panel:
    """A 7.5in panel that stores further waveforms, as those for temperatures that cannot occur."""
    full = (supplies, (_POLARITY, _POLARITY_FULL + interval))
    partial = (supplies, (_POLARITY, _POLARITY_PARTIAL + interval))
    # For greys 1 is black, and neither Waveshare nor bb_epaper changes the supplies that a reset leaves.
    grey = ((_POLARITY, b"\x10" + interval), (_BOOSTER, b"\x27\x27\x18\x17"))
    return Panel(
        (_LUT_ON_CHIP, _USUAL_BOOSTER) + more,
        full=full + (_SENSED,),
        fast=full + (_FORCED, (_TEMPERATURE, b"\x5a")),
        partial=partial + (_FORCED, (_TEMPERATURE, b"\x6e")),
        grey=grey + (_FORCED, (_TEMPERATURE, b"\x5f")),
    )


def _trmnl() -> Panel:
    """What TRMNL's firmware sends by default, to panels of any age: bb_epaper's EP75_800x480."""
    return Panel(
        (_LUT_ON_CHIP, _15_VOLTS, _USUAL_POLARITY),
        full=(_LUT_ON_CHIP,),
        fast=(_LUT_IN_REGISTERS,)
        + waveform(
            (b"\x00\x04\x04\x84\x84\x00", b"\x22\x01\x22\x01\x01"),
            (b"\x00\x80\x80\x00\x00\x00", b"\x22\x01\x00\x00\x01"),
        ),
        partial=(_LUT_IN_REGISTERS,) + waveform((b"\x00\x00\x80\x04\x00\x00", b"\x1e\x01\x1e\x01\x01")),
    )


class _Direct:
    """Upright rows are already in the order of the RAM, so they go straight to the bus."""

    def __init__(self, display: UC81xx) -> None:
        self._display = display
        self._command = display.command

    def start(self, region: "Box") -> None:
        self._row_bytes = (region[2] + 7) >> 3
        self._display.put_picture(region, b"")

    def lay(self, rows: "Bytes", count: int, stride: int, skip: int) -> None:
        if stride == self._row_bytes and len(rows) == count * stride:
            self._command(None, rows)
        else:
            for start in range(0, len(rows), stride):
                self._command(None, rows[start : start + self._row_bytes])


class UC8179(UC81xx):
    LIMITS = (800, 600)
    PANELS = {
        None: lambda: _recent(_15_VOLTS),
        "waveshare-7.5-v2-low-voltage": lambda: _recent(_LOW_VOLTS),
        # With what Waveshare offers for a panel that looks grey
        "waveshare-7.5-v2-pale": lambda: _recent(_LOW_VOLTS, b"\x17", ((_END_VOLTAGE, b"\x03"),)),
        "waveshare-7.5-v2-old": lambda: Panel(
            (_LUT_ON_CHIP, _15_VOLTS, _USUAL_BOOSTER, _USUAL_POLARITY), full=()
        ),
        "waveshare-7.5-b": lambda: Panel(
            (_WITH_RED, _15_VOLTS, _USUAL_BOOSTER, (_POLARITY, b"\x11\x07")), red=True, full=()
        ),
        "waveshare-5.83-v2": lambda: Panel((_LUT_ON_CHIP, _15_VOLTS, _USUAL_POLARITY), full=()),
        "trmnl-7.5": _trmnl,
    }
    KEEPS_OLD = True
    WINDOW_FORMAT = ">HHHHB"
    BORDER_FLOATS = b"\xf7"

    def make_sink(self) -> "Any":
        return super().make_sink() if self.turned or self.flip_x or self.flip_y else _Direct(self)

    def configure(self) -> None:
        super().configure()
        size = self.column_offset + self.pitch * 8, self.row_offset + self.native_size[1]
        self.command(_RESOLUTION, pack(">HH", *size))
        self.command(_DUAL_SPI, b"\x00")
        self.command(_GATE_SOURCE_GAP, b"\x22")

    def start_update(self) -> None:
        if self.grey:
            from inkdot.drivers._greys import Greys  # with its strips it doubles this driver's RAM

            self.restart()
            self.select("grey")  # the vendors set its polarity before they write the RAMs
            self.sink = Greys(self)
        else:
            super().start_update()


DRIVERS: "Drivers" = {"uc8179": UC8179}
