"""4.26in (800x480) and 3.7in (280x480) e-paper on Solomon's SSD1677."""

from inkdot._platform import TYPE_CHECKING, const
from inkdot.drivers import _ssd16xx as ssd
from inkdot.drivers.epaper import Panel

if TYPE_CHECKING:
    from inkdot.drivers.display import Drivers

_BOOSTER = const(0x0C)
_INTERLACED_GATES = const(0x02)
_BORDER_WHITE = (ssd.BORDER, b"\x01")


def _lut(levels: "tuple[bytes, ...]", timing: bytes) -> "tuple[int, bytes]":
    return ssd.WRITE_LUT, ssd.padded(levels, 10, 5) + ssd.padded((timing,), 10, 5) + b"\x22" * 5


def _gdeq0426t82() -> Panel:
    """GxEPD2's GDEQ0426T82, and Waveshare's EPD_4in26.c. With no copy, only `assume` allows a partial."""
    return Panel(
        ((_BOOSTER, b"\xae\xc7\xc3\xc0\x80"), _BORDER_WHITE),
        full=(ssd.OLD_RAM_IGNORED, ssd.FULL),
        fast=(ssd.OLD_RAM_IGNORED,) + ssd.fast(90),
        partial=(ssd.BOTH_RAMS, ssd.PARTIAL),
    )


def _waveshare_3_7() -> Panel:
    """Waveshare's Pico-ePaper-3.7.py and GxEPD2's 370_TC1, which run even the full table as a partial one."""
    return Panel(
        (
            (ssd.GATE_VOLTAGE, b"\x00"),
            (ssd.SOURCE_VOLTAGES, b"\x41\xa8\x32"),
            (_BOOSTER, b"\xae\xc7\xc3\xc0\xc0"),
            (ssd.VCOM, b"\x44"),
            (ssd.DISPLAY_OPTIONS, b"\x00\xff\xff\xff\xff\x4f\xff\xff\xff\xff"),
        ),
        full=(
            _BORDER_WHITE,
            _lut(
                (b"\x2a\x05", b"\x05\x2a", b"\x2a\x15", b"\x05\x0a"), b"\x00\x02\x03\x0a\x00\x02\x06\x0a\x05"
            ),
            ssd.PARTIAL_BY_LUT,
        ),
        partial=(
            (ssd.BORDER, b"\xc0"),
            _lut((b"", b"\x01\x2a", b"\x0a\x55"), b"\x00\x00\x05\x05\x00\x05\x03\x05\x05"),
            ssd.PARTIAL_BY_LUT,
        ),
    )


class SSD1677(ssd.SSD16xx):
    LIMITS = (960, 680)
    PANELS = {None: _gdeq0426t82, "gdeq0426t82": _gdeq0426t82, "waveshare-3.7": _waveshare_3_7}
    X_IN_PIXELS = True
    SLEEP_MODE = b"\x03"  # as in Waveshare's drivers for both panels

    def configure(self) -> None:
        if self.PANELS[self.panel_name] is _gdeq0426t82:
            self.gate_order, self.bottom_first = _INTERLACED_GATES, True
        super().configure()


DRIVERS: "Drivers" = {"ssd1677": SSD1677}
