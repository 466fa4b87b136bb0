"""E-paper on Solomon's SSD1680, SSD1681 and SSD1683."""

from struct import pack

from inkdot import timing
from inkdot._port import const
from inkdot.drivers._epaper import REFRESH_LIMIT_MS, EPaper

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from inkdot.drivers._display import Box, Bytes

_GATE_LINES = const(0x01)
_DEEP_SLEEP = const(0x10)
_ENTRY_MODE = const(0x11)
_SOFT_RESET = const(0x12)
_SENSOR = const(0x18)
_TEMPERATURE = const(0x1A)
_ACTIVATE = const(0x20)
_RAM_OPTIONS = const(0x21)
_UPDATE_STEPS = const(0x22)
_WRITE_NEW = const(0x24)
_WRITE_OLD = const(0x26)
_WRITE_LUT = const(0x32)
_BORDER = const(0x3C)
_X_WINDOW = const(0x44)
_Y_WINDOW = const(0x45)
_X_COUNTER = const(0x4E)
_Y_COUNTER = const(0x4F)

# Every set of update steps ends by switching the analog side and the clock off.
_FULL = b"\xf7"
_FAST = b"\xd7"  # as full, but keeps the temperature that was written
_PARTIAL = b"\xff"
_PARTIAL_BY_LUT = b"\xcf"
_ONLY_POWER_OFF = b"\x83"

_BORDER_WHITE = b"\x05"
_BORDER_LEFT_ALONE = b"\x80"

# The makers' partial waveform for Waveshare's 2.9in V2 and DKE's DEPG0213BN, which have none on
# chip. Figures from Waveshare's Pico_ePaper_Code and GxEPD2: offset and bytes, in 153 that are else 0.
_PARTIAL_LUT = (
    (1, b"\x40"),
    (12, b"\x80\x80"),
    (24, b"\x40\x40"),
    (37, b"\x80"),
    (60, b"\x0a"),
    (66, b"\x02\x01"),
    (74, b"\x01"),
    (144, b"\x22\x22\x22\x22\x22\x22"),
)


class _SSD168x(EPaper):
    _BUSY = 1
    _OLD = _WRITE_OLD
    _NEW = _WRITE_NEW
    _FULL_NEEDS_BOTH = True  # partial refreshes swap the RAMs, after which a full one may show either
    _FULL_OPTIONS = _PARTIAL_OPTIONS = b""
    _FAST_TEMPERATURE = b"\x64"  # the short waveform is the one stored for 100 degrees

    def _configure(self) -> None:
        if self._panel:
            self._modes = ("partial",)  # a temperature that the panel has no waveform for shows nothing
        self._command(_SOFT_RESET)
        timing.sleep_ms(10)
        self._wait()
        self._command(_GATE_LINES, (self._glass[1] - 1).to_bytes(3, "little"))
        self._command(_ENTRY_MODE, b"\x03")  # rightwards, then down
        self._command(_SENSOR, b"\x80")  # the internal one

    def _put(self, ram: int, box: "Box", lines: "Bytes") -> None:
        x, top, width, height = box
        x += self._offset
        window = pack("<BBHH", x >> 3, (x + width - 1) >> 3, top, top + height - 1)
        self._command(_X_WINDOW, window[:2])
        self._command(_Y_WINDOW, window[2:])
        self._command(_X_COUNTER, window[:1])
        self._command(_Y_COUNTER, window[2:4])
        self._command(ram, lines)

    def _select(self, mode: str) -> None:
        partial = mode == "partial"
        self._command(_BORDER, _BORDER_LEFT_ALONE if partial else _BORDER_WHITE)
        if self._FULL_OPTIONS:
            self._command(_RAM_OPTIONS, self._PARTIAL_OPTIONS if partial else self._FULL_OPTIONS)
        steps = _PARTIAL if partial else _FULL
        if mode == "fast":
            self._command(_TEMPERATURE, self._FAST_TEMPERATURE)
            steps = _FAST
        elif partial and self._panel:
            table = bytearray(153)
            for offset, values in _PARTIAL_LUT:
                table[offset : offset + len(values)] = values
            self._command(_WRITE_LUT, table)
            steps = _PARTIAL_BY_LUT
        self._command(_UPDATE_STEPS, steps)

    def _drive(self) -> None:
        self._command(_ACTIVATE)
        self._wait(REFRESH_LIMIT_MS, True)

    def _power_off(self) -> None:
        self._command(_UPDATE_STEPS, _ONLY_POWER_OFF)
        self._command(_ACTIVATE)
        self._wait()

    def _deep_sleep(self) -> None:
        self._command(_DEEP_SLEEP, b"\x01")  # BUSY now stays high, so there is nothing to wait for


class SSD1680(_SSD168x):
    """2.13in (122x250) and 2.9in (128x296) panels."""

    _LIMITS = (176, 296)
    _PANELS = ("waveshare-2.9-v2", "depg0213bn")
    _FULL_OPTIONS = _PARTIAL_OPTIONS = b"\x00\x80"  # the glass starts at source line 8


class SSD1681(_SSD168x):
    """1.54in (200x200) panels."""

    _LIMITS = (200, 200)


class SSD1683(_SSD168x):
    """4.2in (400x300) panels."""

    _LIMITS = (400, 300)
    _FULL_OPTIONS = b"\x40\x00"  # the old RAM reads as 0
    _PARTIAL_OPTIONS = b"\x00\x00"
    _FAST_TEMPERATURE = b"\x6e"
