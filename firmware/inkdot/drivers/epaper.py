"""The base class of e-paper drivers: the choice of refresh, the two RAMs, BUSY, and the high voltage."""

from inkdot import timing
from inkdot._platform import TYPE_CHECKING, const, preload
from inkdot.drivers import can_pull
from inkdot.drivers.device import sleep_through
from inkdot.drivers.display import Display
from inkdot.errors import DeviceError

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeAlias

    from inkdot.drivers._shadow import ShadowBuffer
    from inkdot.drivers.display import Bytes, Pauses, Region, Settings
    from inkdot.drivers.spi import SPIBus

    Commands: TypeAlias = "tuple[tuple[int, bytes], ...]"  # opcodes, each with its parameters
    Panels: TypeAlias = "dict[str | None, Callable[[], Panel]]"  # only the one in use is built

preload("inkdot.drivers._layout_viper")

_POLL_MS = const(10)
_COMMAND_LIMIT_MS = const(2_000)
_REFRESH_LIMIT_MS = const(20_000)  # cold panels take several times their usual four seconds
_RED_REFRESH_LIMIT_MS = const(90_000)  # and those with red up to 27 when warm
_NEVER_BUSY_MS = const(6_000)  # lets a refresh end although its BUSY wire is loose
_MISSED_MS = const(20)  # if a handler delays the first look by this much, BUSY may have come and gone

_SMALL_REGION = const(4)  # up to this share of the display, `auto` refreshes partially
_MAX_SHADOW_BYTES = const(20_000)  # bytes; a larger picture streams, and leaves the heap to the program


class Panel:
    """The commands that one make of panel needs its controller to be sent.

    `setup` is sent after a reset. Each of `refreshes` (`full`, and any of `fast`, `partial` and `grey`)
    is sent before a refresh of that kind. A `red` panel has a third colour, which is left clear.
    """

    def __init__(self, setup: "Commands" = (), *, red: bool = False, **refreshes: "Commands") -> None:
        self.setup, self.red, self.refreshes = setup, red, refreshes

    def levels(self, width: int, height: int) -> int:
        return 4 if "grey" in self.refreshes and not (width | height) & 7 else 2


class EPaper(Display):
    """The base of an e-paper driver. Between updates both RAMs, the old and the new, equal the picture."""

    PANELS: "Panels"  # by name; None is for a board file that names none
    BUSY_LEVEL: int
    OLD_RAM: int  # the opcodes that write the RAMs
    NEW_RAM: int
    RED_RAM: int  # the one of those two that a panel with red takes its red from
    FULL_NEEDS_BOTH = False  # a full refresh may show either RAM
    SOFT_RESET: "int | None" = None  # the opcode, if one has to follow the pulse on the reset pin
    KEEPS_OLD = False  # the chip itself copies new to old, so a partial refresh needs no copy here

    kind = "epaper"

    _shadow: "ShadowBuffer | None" = None
    _assumed = False  # both RAMs hold the picture, by `assume`
    _asleep = False
    _powered = False  # the high voltage may be on

    def __init__(
        self,
        bus: "SPIBus",
        width: int,
        height: int,
        *,
        reset: "Any",
        busy: "Any",
        busy_pull: bool = True,
        panel: "str | None" = None,
        row_offset: int = 0,
        max_partials: int = 5,
        **options: "Any",
    ) -> None:
        super().__init__(width, height, **options)
        self.panel_name = panel or None
        self.panel = self.find_panel(self.panel_name)
        if self.column_offset & 7:
            raise ValueError("column_offset must be a multiple of 8")
        if not 0 <= row_offset <= self.LIMITS[1] - height:
            raise ValueError(f"row_offset must be from 0 to {self.LIMITS[1] - height}")
        self.command, self._reset, self._busy = bus.command, reset, busy
        self.row_offset, self._max_partials = row_offset, max_partials
        self.levels = self.panel.levels(width, height)
        self.pitch = (width + 7) >> 3
        # The RAMs that take the picture. A full refresh shows the last.
        self.rams = [
            ram for ram in (self.OLD_RAM, self.NEW_RAM) if not (self.panel.red and ram == self.RED_RAM)
        ]
        self._targets = self.rams  # those that take the rows of the open update, if they stream
        self.sink = self._default_sink = self.make_sink()
        if not self._shadow:
            # Flipped, the bytes of a 122-pixel line start at no multiple of 8 that the user sees.
            unit = width if width & 7 and (self.flip_y if self.turned else self.flip_x) else 8
            self.align = (1, unit) if self.turned else (unit, 1)
        reset.init(reset.OUT, value=1)
        busy.init(busy.IN, busy.PULL_UP if busy_pull else None)
        sleep_through(self.restarting())  # also ends any high voltage that a crash left on

    @classmethod
    def from_config(
        cls, config: "Settings", peripheral: "Any", pins: "Settings", options: "Settings"
    ) -> Display:
        options["busy_pull"] = can_pull(config, "busy")
        return super().from_config(config, peripheral, pins, options)

    @classmethod
    def find_panel(cls, name: "str | None") -> Panel:
        panels = cls.named_panels() if name else cls.PANELS
        if name not in panels:
            raise ValueError(f"there is no panel {name} for this controller")
        return panels[name]()

    @classmethod
    def named_panels(cls) -> "Panels":
        """The panels that have names. A driver can keep them out of `PANELS`, and import them here."""
        return cls.PANELS

    @classmethod
    def wants_shadow(cls, width: int, height: int) -> bool:
        return not cls.KEEPS_OLD and ((width + 7) >> 3) * height <= _MAX_SHADOW_BYTES

    def make_sink(self) -> "Any":
        """A shadow buffer where that helps and fits, or else strips. Only the one in use is imported."""
        if self.wants_shadow(*self.native_size):
            from inkdot.drivers._shadow import ShadowBuffer

            try:
                self._shadow = ShadowBuffer(self)
                return self._shadow
            except MemoryError:
                pass
        from inkdot.drivers.strips import Strips

        return Strips(self, self.put_picture)

    def assume(self, canvas: "Any", partials: int = 0) -> None:
        from inkdot.drivers._assume import assume  # only a program that sleeps needs it

        assume(self, canvas, partials)

    def start_update(self) -> "Pauses":
        self.sink = self._default_sink
        return self._starting()

    def end_update(self) -> "Pauses":
        return self._shadow.refresh() if self._shadow else self.refreshing(self.choose_refresh())

    def choose_refresh(self, barely_changed: bool = False) -> str:
        mode = self.refresh
        if self.grey:
            return "grey"
        if mode == "auto":
            small = self.region[2] * self.region[3] * _SMALL_REGION <= self.width * self.height
            mode = "partial" if small or barely_changed else "full"
        has_old = self._shadow or self.KEEPS_OLD or self._assumed
        possible = mode in self.panel.refreshes and (mode == "fast" or has_old)
        return mode if possible and self.was_known and self.partials < self._max_partials else "full"

    def refreshing(self, mode: str) -> "Pauses":
        """Refresh the panel from the RAMs."""
        self.partials = 0 if mode in ("full", "grey") else self.partials + 1
        self._assumed = False
        self.select(mode)
        self._powered = True
        yield from self.drive() or ()
        self._powered = False

    def make_safe(self) -> None:
        if not self._powered:
            return
        try:
            self.wait(self._refresh_limit())  # a waveform that is cut short leaves charge in the panel
            sleep_through(self.power_off() or ())
        except Exception:
            pass  # the reset does it too
        finally:
            sleep_through(self._pulse_reset())

    def power_down(self) -> None:
        if not self._asleep:
            if not self.known:
                sleep_through(self.restarting())  # an interrupted command may still await its parameters
            self.known = self.known and self._shadow is not None
            self._asleep = True
            self.deep_sleep()

    def restarting(self) -> "Pauses":
        """Reset the controller, and set its registers."""
        yield from self._pulse_reset()
        yield from self.waiting()
        if self.SOFT_RESET:
            self.command(self.SOFT_RESET)
            yield 10
            yield from self.waiting()
        self.configure()
        self._asleep = False

    def send(self, commands: "Commands") -> None:
        for opcode, parameters in commands:
            self.command(opcode, parameters)

    def put_picture(self, region: "Region", lines: "Bytes") -> None:
        """Write a rectangle where the coming refresh will find it."""
        for ram in self._targets:
            self.put(ram, region, lines)

    def waiting(self, limit_ms: int = _COMMAND_LIMIT_MS, opcode: "int | None" = None) -> "Pauses":
        """Wait until BUSY ends. An `opcode` is sent first, and then a pin that never goes busy is a fault."""
        start = timing.ticks_ms()
        if opcode:
            self.command(opcode)
        timing.sleep_ms(1)  # no pause, in which another task could outlast BUSY
        idle = opcode and self._busy() != self.BUSY_LEVEL
        must_start = idle and timing.ticks_diff(timing.ticks_ms(), start) < _MISSED_MS
        while True:
            waited = timing.ticks_diff(timing.ticks_ms(), start)
            if self._busy() == self.BUSY_LEVEL:
                must_start = False
            elif not must_start:
                return
            if waited > (_NEVER_BUSY_MS if must_start else limit_ms):
                yield from self._pulse_reset()
                raise DeviceError(
                    f"the e-paper's BUSY pin is stuck {'high' if self._busy() else 'low'}; "
                    + "check the cable, the power, the pins, and that the controller is the right one"
                )
            if self.on_wait:
                self.on_wait()
            yield _POLL_MS

    def running(self, opcode: int) -> "Pauses":
        """Send a command that switches the high voltage on or refreshes, and wait until it is done."""
        return self.waiting(self._refresh_limit(), opcode)

    def wait(self, limit_ms: int = _COMMAND_LIMIT_MS) -> None:
        """`waiting`, for a hook that is no generator."""
        sleep_through(self.waiting(limit_ms))

    def run(self, opcode: int) -> None:
        """`running`, for a hook that is no generator."""
        sleep_through(self.running(opcode))

    def _refresh_limit(self) -> int:
        return _RED_REFRESH_LIMIT_MS if self.panel.red else _REFRESH_LIMIT_MS

    def _starting(self) -> "Pauses":
        if self._asleep or not self.was_known:
            yield from self.restarting()
            yield from self._reload()
        # With no copy, the RAMs cannot be made equal again after a partial refresh, unless the chip does it.
        once = not (self._shadow or self.KEEPS_OLD) and self.choose_refresh() == "partial"
        self._stays_known = not once
        self._targets = self.rams if self.FULL_NEEDS_BOTH and not once else self.rams[-1:]
        self.sink.start(self.region)

    def _reload(self) -> "Pauses":
        """Fill both RAMs after a reset: with the picture if that is known, else with the background."""
        if self.panel.red:
            yield from self._fill(self.RED_RAM, 0x00)
        if self._shadow:
            yield from self._shadow.reload()
            return
        if not self.panel.red:
            # Such a chip heeds the old picture even in a full refresh. Told that it was white, it would
            # leave ghosts of the real one; so it is told black, as by GxEPD2.
            yield from self._fill(self.OLD_RAM, 0x00 if self.KEEPS_OLD else self.blank)
        if self.region != (0, 0, self.width, self.height):
            yield from self._fill(self.rams[-1], self.blank)

    def _fill(self, ram: int, value: int) -> "Pauses":
        chunk = bytes((value,)) * 250
        count, rest = divmod(self.pitch * self.native_size[1], len(chunk))
        self.put(ram, (0, 0) + self.native_size, memoryview(chunk)[:rest])
        for _ in range(count):
            self.command(None, chunk)
            if self.on_wait:
                self.on_wait()
            yield 0

    def _pulse_reset(self) -> "Pauses":
        # On Waveshare's boards this line also gates the supply, so the pulse has to be short.
        yield 20
        try:
            self._reset(0)
            timing.sleep_ms(2)
        finally:
            self._reset(1)
        self._powered = False
        yield 20

    # The hooks

    def configure(self) -> None:
        """Set the registers after a hardware reset."""
        self.send(self.panel.setup)

    def select(self, mode: str) -> None:
        """Choose the waveform, with the high voltage still off."""
        self.send(self.panel.refreshes[mode])

    def put(self, ram: int, region: "Region", lines: "Bytes") -> None:
        """Start to write a rectangle of one RAM. Data that follows on the bus continues it."""
        raise NotImplementedError

    def drive(self) -> "Pauses | None":
        """Power on, refresh, power off. Send no parameters here: `make_safe` may follow at any point."""
        raise NotImplementedError

    def power_off(self) -> "Pauses | None":
        """Switch the high voltage off."""
        raise NotImplementedError

    def deep_sleep(self) -> None:
        """Enter the state that only a reset ends."""
        raise NotImplementedError
