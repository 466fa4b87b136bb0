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
_LEAVE_WINDOW = const(0x92)

# Black and white, 128x296, with the waveform from the chip or from its registers.
_LUT_ON_CHIP = b"\x9f"
_LUT_IN_REGISTERS = b"\xbf"

# All three have 1 for white.
_BORDER_WHITE = b"\x97"
_BORDER_WHITE_ON_BADGER = b"\x9c"
_BORDER_FLOATS = b"\x17"

# By panel and refresh, a waveform's steps. Each has its levels in the five LUTs, and their common timing.
_WAVEFORMS = {
    # Pimoroni's "fast" and "turbo" for the Badger 2040, from pimoroni-pico. They drive every pixel.
    ("badger2040", "fast"): (
        (b"\x00\x54\x54\xa8\xa8", b"\x04\x04\x07\x00\x01"),
        (b"\x00\x60\x60\x60\x60", b"\x0c\x0c\x00\x00\x02"),
        (b"\x00\xa8\xa8\x54\x54", b"\x04\x04\x07\x00\x02"),
    ),
    ("badger2040", "partial"): (
        (b"\x00\x54\x54\xa8\xa8", b"\x01\x01\x02\x00\x01"),
        (b"\x00\x60\x60\x60\x60", b"\x02\x02\x00\x00\x02"),
        (b"\x00\xa8\xa8\x54\x54", b"\x02\x02\x03\x00\x02"),
    ),
    # GxEPD2's for Good Display's GDEW029T5.
    ("gdew029t5", "partial"): ((b"\x00\x00\x80\x40\x00", b"\x20\x01\x00\x00\x01"),),
}


class UC8151(UC81xx):
    """The chip holds only the full waveform, so the others need the name of the panel."""

    _LIMITS = (160, 296)
    _PANELS = ("badger2040", "gdew029t5")
    _WINDOW_FORMAT = ">BBHHB"

    def _configure(self) -> None:
        self._modes = tuple(mode for panel, mode in _WAVEFORMS if panel == self._panel)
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
        on_badger = self._panel == "badger2040"
        if on_badger and mode == "partial":
            self._window(self._on_glass(*self._region))  # or all of the glass would blink
        else:
            self._command(_LEAVE_WINDOW)
        if mode == "full":
            self._configure()
            return
        self._command(_PANEL_SETTING, _LUT_IN_REGISTERS)
        if not on_badger:
            self._command(_VCOM, b"\x08")
            self._command(_POLARITY, _BORDER_FLOATS)
        steps = _WAVEFORMS[str(self._panel), mode]
        for index in range(5):
            table = b"".join([levels[index : index + 1] + timing for levels, timing in steps])
            self._command(_FIRST_LUT + index, table + bytes((42 if index else 44) - len(table)))

    def _deep_sleep(self) -> None:
        self._command(_POLARITY, _BORDER_FLOATS)
        super()._deep_sleep()
