"""What all e-paper shares: the choice of refresh, the two RAMs, BUSY, and the high voltage."""

from inkdot import _clock
from inkdot._port import TYPE_CHECKING, const
from inkdot.drivers._display import Display
from inkdot.drivers._layout import Layout, fill
from inkdot.errors import DeviceError

if TYPE_CHECKING:
    from typing import Any

    from inkdot.drivers._display import Box, Bytes
    from inkdot.drivers.bus import SPIBus

_POLL_MS = const(10)
_COMMAND_LIMIT_MS = const(2_000)
REFRESH_LIMIT_MS = const(20_000)  # cold panels take several times their usual four seconds
_NEVER_BUSY_MS = const(6_000)  # lets a refresh end although its BUSY wire is loose

# `auto` refreshes partially when the region, or else the pixels that change, are at most this share.
_SMALL_REGION = const(4)
_FEW_PIXELS = const(16)


class EPaper(Display):
    """Between updates both of the controller's RAMs, the old and the new, equal the glass."""

    kind = "epaper"

    _BUSY: int  # the level of the pin
    _OLD: int  # the opcodes that write the RAMs
    _NEW: int
    _PANELS: "tuple[str, ...]" = ()
    _FULL_NEEDS_BOTH = False
    _KEEPS_OLD = False  # the chip itself copies new to old, so a partial refresh needs no copy here

    _modes: "tuple[str, ...]" = ("fast", "partial")  # besides full
    _copy: "memoryview | None" = None
    _partials = 0
    _asleep = False
    _live = False  # the high voltage may be on

    def __init__(
        self,
        bus: "SPIBus",
        width: int,
        height: int,
        *,
        reset: "Any",
        busy: "Any",
        rotate: int = 0,
        panel: "str | None" = None,
        column_offset: int = 0,
        max_partials: int = 5,
    ) -> None:
        super().__init__(width, height, rotate, column_offset)
        if panel and panel not in self._PANELS:
            raise ValueError(f"panel must be None or one of {self._PANELS}")
        if column_offset & 7:
            raise ValueError("column_offset must be a multiple of 8")
        self._bus, self._reset, self._busy = bus, reset, busy
        self._panel, self._max_partials = panel, max_partials
        self._pitch = (width + 7) >> 3
        if not self._KEEPS_OLD:
            try:
                self._copy = memoryview(bytearray(self._pitch * height))
            except MemoryError:
                pass
        if self._copy:
            self._sink = Layout(self._copy, rotate)
        else:
            from inkdot.drivers._strips import Strips, alignment

            self._sink = self._strips = Strips(self, self._put_full)
            self.align = alignment(width, rotate)
        reset.init(reset.OUT, value=1)
        busy.init(busy.IN, busy.PULL_UP)
        self._restart()  # also ends any high voltage that a crash left on

    def _start(self) -> None:
        x, y, width, height = self._region
        lost = self._asleep or not self._had_picture
        if lost:
            self._restart()
        if self._copy:
            if not self._had_picture:
                fill(self._copy, 0xFF)
            if lost:
                self._put_both((0, 0) + self._glass, self._copy)
            self._sink.aim((self.width, self.height), self._pitch, 0, x, y, width)
            self._sink.watch(self.width * self.height // _FEW_PIXELS + 1)
        else:
            self._sink = self._strips
            if lost:
                whole = (width, height) == (self.width, self.height)
                self._sink.blank(self._put_old if whole else self._put_both)
            self._sink.start(self._region)

    def _end(self) -> None:
        mode = self._choose()
        if not self._copy:
            self._run(mode)
            return
        # Whole lines go out in one transfer. Eight at least, as UC81xx windows should not be one.
        _, y, _, height = self._on_glass(*self._region)
        top, bottom = y & ~7, min((y + height + 7) & ~7, self._glass[1])
        box = (0, top, self._glass[0], bottom - top)
        lines = self._copy[top * self._pitch : bottom * self._pitch]
        if mode == "partial":
            self._put(self._NEW, box, lines)
        else:
            self._put_full(box, lines)
        self._run(mode)
        if mode == "partial" or not self._FULL_NEEDS_BOTH:
            self._put_both(box, lines)  # right whether the chip swapped its RAMs, copied or did nothing

    def _choose(self) -> str:
        mode = self._refresh
        if mode == "auto":
            small = self._region[2] * self._region[3] * _SMALL_REGION <= self.width * self.height
            mode = "partial" if small or (self._copy and self._sink.watch(0)) else "full"
        possible = mode in self._modes and (mode == "fast" or self._copy or self._KEEPS_OLD)
        return mode if possible and self._had_picture and self._partials < self._max_partials else "full"

    def _run(self, mode: str) -> None:
        self._partials = 0 if mode == "full" else self._partials + 1
        self._select(mode)
        self._live = True
        self._drive()
        self._live = False

    def _halt(self) -> None:
        if not self._live:
            return
        try:
            self._wait(REFRESH_LIMIT_MS)  # a waveform that is cut short leaves charge in the glass
            self._power_off()
        except Exception:
            pass  # the reset does it too
        finally:
            self._pulse_reset()

    def _sleep(self) -> None:
        if not self._asleep:
            if not self.known:
                self._restart()  # an interrupted command may still be waiting for its parameters
            self.known = self.known and self._copy is not None
            self._asleep = True
            self._deep_sleep()

    def _restart(self) -> None:
        self._pulse_reset()
        self._wait()
        self._configure()
        self._asleep = False

    def _pulse_reset(self) -> None:
        # On Waveshare's boards this line also gates the supply, so the pulse has to be short.
        _clock.sleep_ms(20)
        try:
            self._reset(0)
            _clock.sleep_ms(2)
        finally:
            self._reset(1)
        self._live = False
        _clock.sleep_ms(20)

    def _wait(self, limit: int = _COMMAND_LIMIT_MS, must_start: bool = False) -> None:
        """Wait out BUSY. With `must_start`, a pin that never goes busy is a fault as well."""
        start = _clock.ticks_ms()
        _clock.sleep_ms(1)
        while True:
            if self._busy() == self._BUSY:
                must_start = False
            elif not must_start:
                return
            if _clock.ticks_diff(_clock.ticks_ms(), start) > (_NEVER_BUSY_MS if must_start else limit):
                self._pulse_reset()
                raise DeviceError(
                    f"the e-paper's BUSY pin is stuck {'high' if self._busy() else 'low'}; "
                    + "check the cable, the power, the pins, and that the controller is the right one"
                )
            if self.on_wait:
                self.on_wait()
            _clock.sleep_ms(_POLL_MS)

    def _command(self, opcode: int, data: "Bytes" = b"") -> None:
        self._bus.send(bytes((opcode,)), (data,) if data else ())

    def _put_old(self, box: "Box", lines: memoryview) -> None:
        self._put(self._OLD, box, lines)

    def _put_both(self, box: "Box", lines: memoryview) -> None:
        self._put(self._OLD, box, lines)
        self._put(self._NEW, box, lines)

    def _put_full(self, box: "Box", lines: memoryview) -> None:
        if self._FULL_NEEDS_BOTH:
            self._put(self._OLD, box, lines)
        self._put(self._NEW, box, lines)

    if TYPE_CHECKING:  # what a controller adds; as real methods they would only take RAM

        def _configure(self) -> None:
            """Set the registers after a hardware reset."""

        def _put(self, ram: int, box: "Box", lines: memoryview) -> None:
            """Write a rectangle of one RAM."""

        def _select(self, mode: str) -> None:
            """Choose the waveform, with the high voltage still off."""

        def _drive(self) -> None:
            """Power on, refresh, power off. No parameters here: `_halt` may follow at any point."""

        def _power_off(self) -> None: ...
        def _deep_sleep(self) -> None: ...
