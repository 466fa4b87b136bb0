"""What all e-paper shares: the choice of refresh, the two RAMs, BUSY, and the high voltage."""

from inkdot import timing
from inkdot._port import const
from inkdot.drivers._display import Display
from inkdot.errors import DeviceError, _words

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from inkdot.drivers._copy import Copy
    from inkdot.drivers._display import Box, Bytes
    from inkdot.drivers.spi import SPIBus

_POLL_MS = const(10)
_COMMAND_LIMIT_MS = const(2_000)
REFRESH_LIMIT_MS = const(20_000)  # cold panels take several times their usual four seconds
_NEVER_BUSY_MS = const(6_000)  # lets a refresh end although its BUSY wire is loose

_SMALL_REGION = const(4)  # up to this share of the glass, `auto` refreshes partially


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
    _copy: "Copy | None" = None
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
            raise ValueError(_words("panel", self._PANELS))
        if column_offset & 7:
            raise ValueError(_words("column_offset"))
        self._command, self._reset, self._busy = bus.command, reset, busy
        self._panel, self._max_partials = panel, max_partials
        self._pitch = (width + 7) >> 3
        self._sink = self._usual_sink = self._make_sink()
        if not self._copy:
            # Mirrored, the bytes of a 122-pixel line start at no multiple of 8 that the user sees.
            unit = width if width & 7 and rotate in (90, 180) else 8
            self.align = (1, unit) if rotate % 180 else (unit, 1)
        reset.init(reset.OUT, value=1)
        busy.init(busy.IN, busy.PULL_UP)
        self._restart()  # also ends any high voltage that a crash left on

    def _make_sink(self) -> "Any":
        if not self._KEEPS_OLD:
            from inkdot.drivers._copy import Copy

            try:
                self._copy = Copy(self)
                return self._copy
            except MemoryError:
                pass
        from inkdot.drivers._strips import Strips

        return Strips(self, self._put_full)

    def _start(self) -> None:
        self._sink = self._usual_sink
        if self._asleep or not self._had_picture:
            self._restart()
            if self._copy:
                self._copy.reload()
            else:
                self._blank(self._OLD)
                if self._region != (0, 0, self.width, self.height):
                    self._blank(self._NEW)
        self._sink.start(self._region)

    def _blank(self, ram: int) -> None:
        white = b"\xff" * 250
        count, rest = divmod(self._pitch * self._glass[1], len(white))
        self._put(ram, (0, 0) + self._glass, memoryview(white)[:rest])
        for _ in range(count):
            self._command(None, white)
            if self.on_wait:
                self.on_wait()

    def _end(self) -> None:
        if self._copy:
            self._copy.refresh(self._choose())
        else:
            self._run(self._choose())

    def _choose(self) -> str:
        mode = self._refresh
        if mode == "auto":
            small = self._region[2] * self._region[3] * _SMALL_REGION <= self.width * self.height
            mode = "partial" if small or (self._copy and self._copy.barely_changed()) else "full"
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
        timing.sleep_ms(20)
        try:
            self._reset(0)
            timing.sleep_ms(2)
        finally:
            self._reset(1)
        self._live = False
        timing.sleep_ms(20)

    def _wait(self, limit: int = _COMMAND_LIMIT_MS, must_start: bool = False) -> None:
        """Wait out BUSY. With `must_start`, a pin that never goes busy is a fault as well."""
        start = timing.ticks_ms()
        timing.sleep_ms(1)
        while True:
            if self._busy() == self._BUSY:
                must_start = False
            elif not must_start:
                return
            if timing.ticks_diff(timing.ticks_ms(), start) > (_NEVER_BUSY_MS if must_start else limit):
                self._pulse_reset()
                raise DeviceError(_words("busy", "high" if self._busy() else "low"))
            if self.on_wait:
                self.on_wait()
            timing.sleep_ms(_POLL_MS)

    def _put_full(self, box: "Box", lines: memoryview) -> None:
        if self._FULL_NEEDS_BOTH:
            self._put(self._OLD, box, lines)
        self._put(self._NEW, box, lines)

    if TYPE_CHECKING:  # what a controller adds; as real methods they would only take RAM

        def _configure(self) -> None:
            """Set the registers after a hardware reset."""

        def _put(self, ram: int, box: "Box", lines: "Bytes") -> None:
            """Start to write a rectangle of one RAM. Data that follows on the bus continues it."""

        def _select(self, mode: str) -> None:
            """Choose the waveform, with the high voltage still off."""

        def _drive(self) -> None:
            """Power on, refresh, power off. No parameters here: `_halt` may follow at any point."""

        def _power_off(self) -> None: ...
        def _deep_sleep(self) -> None: ...
