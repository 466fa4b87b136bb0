"""7.5in and 5.83in e-paper on UltraChip's UC8179. It streams, and keeps no picture in the MCU."""

from struct import pack

from inkdot._platform import TYPE_CHECKING, const
from inkdot.drivers._uc81xx import UC81xx
from inkdot.drivers.device import sleep_through
from inkdot.drivers.epaper import Panel

if TYPE_CHECKING:
    from typing import Any

    from inkdot.drivers.display import Bytes, Drivers, Pauses, Region
    from inkdot.drivers.epaper import Commands, Panels

_PANEL_SETTING = const(0x00)
_SUPPLIES = const(0x01)
_BOOSTER = const(0x06)
_DUAL_SPI = const(0x15)
_POLARITY = const(0x50)
_GATE_SOURCE_GAP = const(0x60)
_RESOLUTION = const(0x61)
_TEMPERATURE_SOURCE = const(0xE0)
_TEMPERATURE = const(0xE5)

BLACK_AND_WHITE = (_PANEL_SETTING, b"\x1f")  # with the waveforms on chip
FULL_VOLTAGE = (_SUPPLIES, b"\x07\x07\x3f\x3f")  # as in GxEPD2 and bb_epaper
BOOSTER = (_BOOSTER, b"\x17\x17\x28\x17")

# The first two: 1 is white, and new is copied to old after a refresh. Grey has 1 for black.
_POLARITY_FULL = const(b"\x29")
_POLARITY_PARTIAL = const(b"\xa9")  # the border floats
_POLARITY_GREY = const(b"\x10")


def recent_panel(
    supplies: "tuple[int, bytes]" = FULL_VOLTAGE, interval: bytes = b"\x07", more: "Commands" = ()
) -> Panel:
    """A 7.5in panel that stores further waveforms, as those for temperatures that cannot occur."""
    full = (supplies, (_POLARITY, _POLARITY_FULL + interval))
    partial = (supplies, (_POLARITY, _POLARITY_PARTIAL + interval))
    # For greys, neither Waveshare nor bb_epaper changes the supplies that a reset leaves.
    grey = ((_POLARITY, _POLARITY_GREY + interval), (_BOOSTER, b"\x27\x27\x18\x17"))
    forced = (_TEMPERATURE_SOURCE, b"\x02")
    return Panel(
        (BLACK_AND_WHITE, BOOSTER) + more,
        full=full + ((_TEMPERATURE_SOURCE, b"\x00"),),
        fast=full + (forced, (_TEMPERATURE, b"\x5a")),
        partial=partial + (forced, (_TEMPERATURE, b"\x6e")),
        grey=grey + (forced, (_TEMPERATURE, b"\x5f")),
    )


class _DirectSink:
    """A sink that sends rows straight to the bus. Unrotated, they are already in the order of the RAM."""

    def __init__(self, display: UC81xx) -> None:
        self._display = display
        self._command = display.command

    def start(self, region: "Region") -> None:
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
    PANELS = {None: recent_panel}
    KEEPS_OLD = True
    WINDOW_FORMAT = ">HHHHB"
    BORDER_FLOATS = b"\xf7"

    @classmethod
    def named_panels(cls) -> "Panels":
        from inkdot.drivers._uc8179_panels import (
            PANELS,
        )  # a board that names none has better uses for its RAM

        return PANELS

    def make_sink(self) -> "Any":
        return super().make_sink() if self.turned or self.flip_x or self.flip_y else _DirectSink(self)

    def configure(self) -> None:
        super().configure()
        size = self.column_offset + self.pitch * 8, self.row_offset + self.native_size[1]
        self.command(_RESOLUTION, pack(">HH", *size))
        self.command(_DUAL_SPI, b"\x00")
        self.command(_GATE_SOURCE_GAP, b"\x22")

    def start_update(self) -> "Pauses":
        if not self.grey:
            return super().start_update()
        from inkdot.drivers._greys import GreySink  # with its strips it doubles this driver's RAM

        sleep_through(self.restarting())
        self.select("grey")  # the vendors set its polarity before they write the RAMs
        self.sink = GreySink(self)
        return ()


DRIVERS: "Drivers" = {"uc8179": UC8179}
