"""2.9in (128x296) e-paper on UltraChip's UC8151, also sold as IL0373."""

from struct import pack

from inkdot._port import const
from inkdot.drivers._uc81xx import UC81xx

_PANEL_SETTING = const(0x00)
_SUPPLIES = const(0x01)
_BOOSTER = const(0x06)
_FIRST_LUT = const(0x20)  # VCOM, white to white, black to white, white to black, black to black
_FRAME_RATE = const(0x30)
_POLARITY = const(0x50)
_GATE_SOURCE_GAP = const(0x60)
_RESOLUTION = const(0x61)
_VCOM = const(0x82)

# Black and white, 128x296, with the waveform from the chip or from its registers.
_LUT_ON_CHIP = b"\x9f"
_LUT_IN_REGISTERS = b"\xbf"

# All three have 1 for white.
_BORDER_WHITE = b"\x97"
_BORDER_WHITE_ON_BADGER = b"\x9c"
_BORDER_FLOATS = b"\x17"

# The partial waveform of Good Display's GDEW029T5, with the figures of GxEPD2: the levels of each
# LUT's only step, and their common timing.
_PARTIAL_LEVELS = b"\x00\x00\x80\x40\x00"
_PARTIAL_TIMING = b"\x20\x01\x00\x00\x01"


class UC8151(UC81xx):
    """The chip holds only the full waveform. A partial one is shipped for the panel "gdew029t5"."""

    _LIMITS = (160, 296)
    _PANELS = ("badger2040", "gdew029t5")
    _WINDOW_FORMAT = ">BBHHB"

    def _configure(self) -> None:
        self._modes = ("partial",) if self._panel == "gdew029t5" else ()
        self._command(_PANEL_SETTING, _LUT_ON_CHIP)
        self._command(_RESOLUTION, pack(">BH", self._offset + self._pitch * 8, self._glass[1]))
        self._command(_POLARITY, _BORDER_WHITE)
        if self._panel == "badger2040":  # Pimoroni's settings
            self._command(_SUPPLIES, b"\x03\x00\x2b\x2b\x2b")
            self._command(_BOOSTER, b"\x17\x17\x17")
            self._command(_GATE_SOURCE_GAP, b"\x22")
            self._command(_FRAME_RATE, b"\x3a")
            self._command(_POLARITY, _BORDER_WHITE_ON_BADGER)

    def _select(self, mode: str) -> None:
        if mode == "full":
            self._configure()
            return
        self._command(_PANEL_SETTING, _LUT_IN_REGISTERS)
        self._command(_VCOM, b"\x08")
        self._command(_POLARITY, _BORDER_FLOATS)
        for index, levels in enumerate(_PARTIAL_LEVELS):
            self._command(_FIRST_LUT + index, bytes((levels,)) + _PARTIAL_TIMING + bytes(36 if index else 38))

    def _deep_sleep(self) -> None:
        self._command(_POLARITY, _BORDER_FLOATS)
        super()._deep_sleep()
