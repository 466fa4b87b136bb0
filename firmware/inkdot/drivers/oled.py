"""OLEDs on Solomon's SSD1306 and SSD1309, and on Sino Wealth's SH1106 and SH1107.

The analog settings are those that u8g2 and Waveshare's demo use for each glass.
"""

from inkdot import timing
from inkdot._port import const
from inkdot.drivers._display import Display
from inkdot.drivers._layout import Layout, fill

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from inkdot.drivers._display import Box, Transfers
    from inkdot.drivers.i2c import I2CBus
    from inkdot.drivers.spi import SPIBus

_COLUMN_LOW = const(0x00)
_COLUMN_HIGH = const(0x10)
_ADDRESSING = const(0x20)
_SH1107_PAGE_MODE = const(0x20)
_COLUMN_WINDOW = const(0x21)
_PAGE_WINDOW = const(0x22)
_STOP_SCROLL = const(0x2E)
_PUMP_8_VOLTS = const(0x32)
_START_LINE_0 = const(0x40)
_CONTRAST = const(0x81)
_CHARGE_PUMP = const(0x8D)
_SEGMENTS_NORMAL = const(0xA0)
_SEGMENTS_MIRRORED = const(0xA1)
_SHOW_RAM = const(0xA4)
_NOT_INVERSE = const(0xA6)
_MULTIPLEX = const(0xA8)
_CURRENT_REFERENCE = const(0xAD)
_DC_DC = const(0xAD)
_DISPLAY_OFF = const(0xAE)
_DISPLAY_ON = const(0xAF)
_PAGE = const(0xB0)
_COM_NORMAL = const(0xC0)
_COM_REVERSED = const(0xC8)
_COM_OFFSET = const(0xD3)
_OSCILLATOR = const(0xD5)
_PRECHARGE = const(0xD9)
_COM_WIRING = const(0xDA)
_VCOMH = const(0xDB)
_SH1107_START_LINE = const(0xDC)

_SEQUENTIAL = const(0x02)
_ALTERNATING = const(0x12)

_PAGES = tuple(bytes((_PAGE | page,)) for page in range(16))

# Contrast, precharge and VCOMH of the SSD1306, by the size of its glass.
_SSD1306_GLASS = {(128, 32): b"\x8f\xf1\x40", (64, 48): b"\xcf\x22\x00", (72, 40): b"\xaf\x22\x20"}


class _OLED(Display):
    """Keeps a copy of the RAM, 1 kB for 128x64, so a region may have any edges."""

    _LIMITS = (128, 64)
    _HAS_WINDOWS = True
    _CENTRED = True  # narrow glass is wired to the middle columns

    _box: "Box | None" = None
    _awake = False
    _configured = False

    def __init__(
        self,
        bus: "I2CBus | SPIBus",
        width: int = 128,
        height: int = 64,
        *,
        reset: "Any" = None,
        rotate: int = 0,
        column_offset: "int | None" = None,
        com_wiring: "int | None" = None,
    ) -> None:
        if column_offset is None:
            column_offset = (self._LIMITS[0] - width) // 2 if self._CENTRED else 0
        super().__init__(width, height, rotate, column_offset)
        self._wiring = com_wiring or (_SEQUENTIAL if width > 2 * height else _ALTERNATING)
        self._bus, self._reset = bus, reset
        self._contrast: int | None = None
        self._copy = memoryview(bytearray(width * ((height + 7) >> 3)))
        self._sink = Layout(self._copy, rotate, True)
        if reset is not None:
            reset.init(reset.OUT, value=1)
        self._update((0, 0, width, height))

    def contrast(self, level: int) -> None:
        """Set the brightness, from 0 to 255."""
        if not 0 <= level <= 255:
            raise ValueError("contrast must be from 0 to 255")
        self._command(_CONTRAST, level)
        self._contrast = level

    def _start(self) -> None:
        if not self._had_picture:
            fill(self._copy, 0)
        x, y, width, _ = self._region
        self._sink.aim((self.width, self.height), self._glass[0], 0, x, y, width)

    def _end(self) -> None:
        self._update(self._on_glass(*self._region) if self._had_picture else (0, 0) + self._glass)

    def _sleep(self) -> None:
        self._awake = False
        self._command(_DISPLAY_OFF)

    def _update(self, box: "Box") -> None:
        if not self._configured:
            self._configure()
            box = (0, 0) + self._glass
        if box != self._box:  # frames of an animation reuse their transfers
            self._transfers = self._plan(*box)
            self._box = box
        self._send(self._transfers)
        if not self._awake:
            self._command(_DISPLAY_ON)  # only now, as RAM starts out random
            timing.sleep_ms(100)
            self._awake = True

    def _plan(self, x: int, y: int, width: int, height: int) -> "Transfers":
        """The commands and data that bring a rectangle of the copy to the RAM."""
        copy, pitch, column = self._copy, self._glass[0], x + self._offset
        first, end = y >> 3, (y + height + 7) >> 3
        starts = range(first * pitch + x, end * pitch, pitch)
        if self._HAS_WINDOWS:
            window = bytes((_COLUMN_WINDOW, column, column + width - 1, _PAGE_WINDOW, first, end - 1))
            if width == pitch:
                return [(window, [copy[first * pitch : end * pitch]])]
            return [(window, [copy[start : start + width] for start in starts])]
        place = bytes((_COLUMN_LOW | column & 15, _COLUMN_HIGH | column >> 4))
        return [(_PAGES[start // pitch] + place, [copy[start : start + width]]) for start in starts]

    def _command(self, *codes: int) -> None:
        self._send([(bytes(codes), [])])

    def _send(self, transfers: "Transfers") -> None:
        try:
            self._bus.send(transfers)
        except BaseException:
            self._configured = False  # the module may have lost its power, or be within a command
            raise

    def _configure(self) -> None:
        """Set every register, since a module with no reset pin keeps what another program left."""
        if self._reset is not None:
            for level, duration in ((1, 1), (0, 10), (1, 1)):
                self._reset(level)
                timing.sleep_ms(duration)
        self._awake = False
        self._command(_DISPLAY_OFF, _SHOW_RAM, _NOT_INVERSE, *(self._scan() + self._supply()))
        if self._contrast is not None:
            self.contrast(self._contrast)
        self._configured = True

    def _scan(self) -> "tuple[int, ...]":
        """The commands that say how RAM maps to the glass."""
        lines = (_MULTIPLEX, self._glass[1] - 1, _COM_OFFSET, 0, _START_LINE_0, _COM_WIRING, self._wiring)
        windows = (_STOP_SCROLL, _ADDRESSING, 0x00) if self._HAS_WINDOWS else ()
        return lines + windows + (_SEGMENTS_MIRRORED, _COM_REVERSED)

    def _supply(self) -> "tuple[int, ...]":
        """The commands for the clock and the voltages."""
        raise NotImplementedError


def _analog(oscillator: int, contrast: int, precharge: int, vcomh: int) -> "tuple[int, ...]":
    return _OSCILLATOR, oscillator, _CONTRAST, contrast, _PRECHARGE, precharge, _VCOMH, vcomh


class SSD1306(_OLED):
    """128x64, 128x32, 64x48 and 72x40 glass."""

    def _supply(self) -> "tuple[int, ...]":
        analog = _analog(0x80, *_SSD1306_GLASS.get(self._glass, b"\xcf\xf1\x40"))
        reference = (_CURRENT_REFERENCE, 0x30) if self._glass == (72, 40) else ()  # it has no resistor
        return analog + reference + (_CHARGE_PUMP, 0x14)


class SSD1309(_OLED):
    """128x64 glass with a supply of its own."""

    def _supply(self) -> "tuple[int, ...]":
        return _analog(0xA0, 0x6F, 0xD3, 0x20)


class SH1106(_OLED):
    """128x64 glass in the middle of 132 columns of RAM."""

    _LIMITS = (132, 64)
    _HAS_WINDOWS = False

    def _supply(self) -> "tuple[int, ...]":
        return _analog(0x50, 0xFF, 0x22, 0x35) + (_DC_DC, 0x8B, _PUMP_8_VOLTS)


class SH1107(_OLED):
    """64x128 and 128x128 glass. A column of its RAM is a scan line."""

    _LIMITS = (128, 128)
    _HAS_WINDOWS = False
    _CENTRED = False

    def _scan(self) -> "tuple[int, ...]":
        width = self._glass[0]
        lines = (_MULTIPLEX, width - 1, _COM_OFFSET, (64 + width // 2) & 127, _SH1107_START_LINE, 0)
        return lines + (_SH1107_PAGE_MODE, _SEGMENTS_NORMAL, _COM_NORMAL)

    def _supply(self) -> "tuple[int, ...]":
        return _analog(0x41, 0x6F, 0x22, 0x35) + (_DC_DC, 0x8A)
