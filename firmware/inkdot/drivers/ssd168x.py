"""E-paper on Solomon's SSD1680, SSD1681 and SSD1683."""

from inkdot._platform import TYPE_CHECKING, const
from inkdot.drivers import _ssd16xx as ssd
from inkdot.drivers.epaper import Panel

if TYPE_CHECKING:
    from inkdot.drivers.display import Drivers

_LUT_END = const(0x3F)
_NARROW = const(160)  # an SSD1680 panel up to this width starts at source line 8


def _lut(levels: "tuple[bytes, ...]", timing: "tuple[bytes, ...]") -> "tuple[int, bytes]":
    """Levels for black to black, black to white, white to black and white to white; each step's time."""
    frame_rates = b"\x22\x22\x22\x22\x22\x22\x00\x00\x00"
    return ssd.WRITE_LUT, ssd.padded(levels, 12, 5) + ssd.padded(timing, 7, 12) + frame_rates


_BORDER_WHITE = (ssd.BORDER, b"\x05")
_FULL = (_BORDER_WHITE, ssd.FULL)
_PARTIAL = (ssd.BORDER_LEFT_ALONE, ssd.PARTIAL)
_PARTIAL_LEVELS = (b"\x00\x40", b"\x80\x80", b"\x40\x40", b"\x00\x80")


def _all_on_chip() -> Panel:
    return Panel(full=_FULL, fast=(_BORDER_WHITE,) + ssd.fast(100), partial=_PARTIAL)


def _red() -> Panel:
    return Panel(full=_FULL, red=True)


def _partial_by_table() -> Panel:
    """Only the full waveform is on chip. The table is that of Waveshare's Pico_ePaper_Code and GxEPD2."""
    return Panel(
        full=_FULL,
        partial=(
            ssd.BORDER_LEFT_ALONE,
            _lut(_PARTIAL_LEVELS, (b"\x0a\x00\x00\x00\x00\x00\x02", b"\x01", b"\x01")),
            ssd.PARTIAL_BY_LUT,
        ),
    )


def _waveshare_2_13_v3() -> Panel:
    """Waveshare's Pico_ePaper-2.13_V3.py, which uses no on-chip waveform."""
    return Panel(
        (
            (_LUT_END, b"\x22"),
            (ssd.GATE_VOLTAGE, b"\x17"),
            (ssd.SOURCE_VOLTAGES, b"\x41\x00\x32"),
            (ssd.VCOM, b"\x36"),
        ),
        full=(
            _BORDER_WHITE,
            _lut(
                (b"\x80\x4a\x40", b"\x40\x4a\x80") * 2,
                (b"\x0f", b"\x0f\x00\x00\x0f\x00\x00\x02", b"\x0f", b"\x01"),
            ),
            ssd.FULL_BY_LUT,
        ),
        partial=(
            ssd.BORDER_LEFT_ALONE,
            _lut(_PARTIAL_LEVELS, (b"\x14", b"\x01", b"\x01")),
            (ssd.DISPLAY_OPTIONS, b"\x00\x00\x00\x00\x00\x40\x00\x00\x00\x00"),
            ssd.PARTIAL_BY_LUT,
        ),
    )


def _depg0290bns800() -> Panel:
    """Meshtastic's DEPG0290BNS800.cpp."""
    return Panel(
        full=_FULL,
        partial=(
            (ssd.SOURCE_VOLTAGES, b"\x41\x00\x32"),
            (ssd.BORDER, b"\x60"),
            _lut(
                (b"\x40\x00\x40\x40", b"\x00\x80\x80\x80", b"\x00\x40\x40\x40", b"\x00\x00\x00\x80"),
                (b"\x01", b"\x06", b"\x02", b"\x02\x02"),
            ),
            ssd.PARTIAL_BY_LUT,
        ),
    )


class SSD1680(ssd.SSD16xx):
    """2.13in (122x250), 2.66in (152x296), 2.7in (176x264) and 2.9in (128x296) panels."""

    LIMITS = (176, 296)
    PANELS = {
        None: _all_on_chip,
        "waveshare-2.13-v3": _waveshare_2_13_v3,
        "waveshare-2.66": _partial_by_table,
        "waveshare-2.9-v2": _partial_by_table,
        "depg0213bn": _partial_by_table,
        "depg0290bns800": _depg0290bns800,
        "gdey0213z98": _red,
        "gdem029c90": _red,
    }

    def configure(self) -> None:
        super().configure()
        narrow = self.column_offset + self.native_size[0] <= _NARROW
        self.command(ssd.RAM_OPTIONS, b"\x00\x80" if narrow else b"\x00\x00")


class SSD1681(ssd.SSD16xx):
    """1.54in (200x200) panels. Neither Waveshare nor GxEPD2 asks the usual one for a fast refresh."""

    LIMITS = (200, 200)
    PANELS = {None: lambda: Panel(full=_FULL, partial=_PARTIAL), "gdey0154d67": _all_on_chip}


class SSD1683(ssd.SSD16xx):
    """4.2in (400x300) panels."""

    LIMITS = (400, 300)
    PANELS = {
        None: lambda: Panel(
            full=(ssd.OLD_RAM_IGNORED,) + _FULL,
            fast=(ssd.OLD_RAM_IGNORED, _BORDER_WHITE) + ssd.fast(110),
            partial=(ssd.BOTH_RAMS,) + _PARTIAL,
        ),
        "gdey042z98": _red,
    }


DRIVERS: "Drivers" = {"ssd1680": SSD1680, "ssd1681": SSD1681, "ssd1683": SSD1683}
