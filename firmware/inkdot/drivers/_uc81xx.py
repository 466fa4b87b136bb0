"""What UltraChip's e-paper controllers share."""

from struct import pack

from inkdot._port import const
from inkdot.drivers._epaper import REFRESH_LIMIT_MS, EPaper

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from inkdot.drivers._display import Box, Bytes

_POWER_OFF = const(0x02)
_POWER_ON = const(0x04)
_DEEP_SLEEP = const(0x07)
_WRITE_OLD = const(0x10)
_REFRESH = const(0x12)
_WRITE_NEW = const(0x13)
_WINDOW = const(0x90)
_ENTER_WINDOW = const(0x91)


class UC81xx(EPaper):
    _BUSY = 0
    _OLD = _WRITE_OLD
    _NEW = _WRITE_NEW
    _WINDOW_FORMAT: str

    def _put(self, ram: int, box: "Box", lines: "Bytes") -> None:
        self._window(box)
        self._command(ram, lines)

    def _window(self, box: "Box") -> None:
        x, y, width, height = box
        x += self._offset
        self._command(_ENTER_WINDOW)
        self._command(_WINDOW, pack(self._WINDOW_FORMAT, x & ~7, (x + width - 1) | 7, y, y + height - 1, 1))

    def _drive(self) -> None:
        for opcode in (_POWER_ON, _REFRESH):
            self._command(opcode)
            self._wait(REFRESH_LIMIT_MS, True)
        self._power_off()

    def _power_off(self) -> None:
        self._command(_POWER_OFF)
        self._wait()

    def _deep_sleep(self) -> None:
        self._command(_DEEP_SLEEP, b"\xa5")
