"""7.5in (800x480) e-paper on UltraChip's UC8179. It streams, and keeps no picture in the MCU."""

from struct import pack

from inkdot._port import const
from inkdot.drivers._uc81xx import UC81xx

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from inkdot.drivers._display import Box, Bytes

_PANEL_SETTING = const(0x00)
_SUPPLIES = const(0x01)
_BOOSTER = const(0x06)
_DUAL_SPI = const(0x15)
_POLARITY = const(0x50)
_GATE_SOURCE_GAP = const(0x60)
_RESOLUTION = const(0x61)
_LEAVE_WINDOW = const(0x92)
_TEMPERATURE_SOURCE = const(0xE0)
_TEMPERATURE = const(0xE5)

# The chip stores its other waveforms as those for temperatures that cannot occur.
_WAVEFORMS = {"fast": b"\x5a", "partial": b"\x6e", "grey": b"\x5f"}

# The first two: 1 is white, and new is copied to old after a refresh. Grey has 1 for black.
_POLARITY_FULL = const(b"\x29\x07")
_POLARITY_PARTIAL = const(b"\xa9\x07")  # the border floats
_POLARITY_GREY = const(b"\x10\x07")


class _Direct:
    """Upright rows are already in the order of the RAM, so they go straight to the bus."""

    def __init__(self, device: UC81xx) -> None:
        self._device = device
        self._command = device._command

    def start(self, region: "Box") -> None:
        self._row_bytes = (region[2] + 7) >> 3
        self._device._put(self._device._NEW, region, b"")

    def lay(self, rows: "Bytes", count: int, stride: int, skip: int) -> None:
        if stride == self._row_bytes and len(rows) == count * stride:
            self._command(None, rows)
        else:
            for start in range(0, len(rows), stride):
                self._command(None, rows[start : start + self._row_bytes])


class UC8179(UC81xx):
    """The panel "waveshare-7.5-v2-old" has only the full waveform: no fast, partial or grey."""

    levels = 4

    _LIMITS = (800, 600)
    _PANELS = ("waveshare-7.5-v2-old",)
    _KEEPS_OLD = True
    _WINDOW_FORMAT = ">HHHHB"

    def _make_sink(self) -> "Any":
        return super()._make_sink() if self._rotate else _Direct(self)

    def _configure(self) -> None:
        if self._panel or (self.width | self.height) & 7:
            self.levels = 2
        if self._panel:
            self._modes = ()
        self._command(_PANEL_SETTING, b"\x1f")  # black and white, with the waveforms on chip
        self._command(_SUPPLIES, b"\x07\x07\x3f\x3f")
        self._command(_BOOSTER, b"\x17\x17\x28\x17")
        self._command(_RESOLUTION, pack(">HH", self._offset + self._pitch * 8, self._glass[1]))
        self._command(_DUAL_SPI, b"\x00")
        self._command(_POLARITY, _POLARITY_FULL)
        self._command(_GATE_SOURCE_GAP, b"\x22")

    def _start(self) -> None:
        if self._grey:
            from inkdot.drivers._greys import Greys

            self._restart()
            self._command(_POLARITY, _POLARITY_GREY)
            self._command(_BOOSTER, b"\x27\x27\x18\x17")
            self._sink = Greys(self)
        else:
            super()._start()

    def _choose(self) -> str:
        return "grey" if self._grey else super()._choose()

    def _select(self, mode: str) -> None:
        self._command(_LEAVE_WINDOW)  # a refresh of the whole glass is cleaner than one of a window
        if mode != "grey":
            self._command(_POLARITY, _POLARITY_PARTIAL if mode == "partial" else _POLARITY_FULL)
        self._command(_TEMPERATURE_SOURCE, b"\x00" if mode == "full" else b"\x02")
        if mode != "full":
            self._command(_TEMPERATURE, _WAVEFORMS[mode])
