"""The base of the e-paper models: framing, BUSY, deep sleep and refreshes."""

from abc import abstractmethod
from collections.abc import Callable, Mapping
from typing import ClassVar, NamedTuple

from PIL import Image

from inkdot_host.sim._clock import MICROSECOND, MILLISECOND, TimeSource
from inkdot_host.sim.models._chip import Chip
from inkdot_host.sim.models._display_spec import DisplaySpec
from inkdot_host.sim.models._eink_panel import EInkPanel
from inkdot_host.sim.models._requirements import unmet_requirement
from inkdot_host.sim.models._waveforms import RefreshKind, RefreshTimes, Waveform

# The pin follows late, which is why drivers pause before the first poll. It cannot be much later than this:
# Waveshare's Pico drivers for the 2.7, 2.9, 4.2, 5.83 and 7.5 poll after about 100 µs.
_BUSY_LAG = 50 * MICROSECOND
ABORT_MS = 5


class Refresh(NamedTuple):
    kind: RefreshKind  # "none": the chip gave up and changed nothing
    start: int
    end: int


class EPaper(Chip):
    """An e-paper controller. `refreshes` lists each one begun; `busy_stuck` at 0 or 1 breaks BUSY.

    A picture is held as one integer: its packed rows, big-endian, with 1 for white.
    """

    _MIN_RESET_PULSE = MILLISECOND
    _BUSY_LEVEL: ClassVar[int]
    _BUSY_IN_SLEEP = False
    _RAM_WRITES: ClassVar[tuple[int, int]]  # the opcodes for the old and the new picture
    _OTP_WRITES: ClassVar[tuple[int, ...]]

    def __init__(self, spec: DisplaySpec, clock: TimeSource, seed: int = 0) -> None:
        self.busy_stuck: int | None = None
        self.refreshes: list[Refresh] = []
        self._stride = (spec.width + 7) // 8
        self._size = self._stride * spec.height
        self._all_pixels = (1 << 8 * self._size) - 1
        self._when_done: Callable[[], None] | None = None
        self._refreshing = False
        self._partials_in_a_row = 0
        super().__init__(spec, clock, seed)
        self._panel = EInkPanel(spec.width, spec.height, self._random)

    @property
    def busy(self) -> bool:
        return self.clock.now < self._busy_until

    @property
    def high_voltage(self) -> bool:
        self._sync()
        return self._high_voltage and self._reset_since is None

    def _render(self) -> Image.Image:
        """The panel after its last finished refresh: mode "L" with greys, and "RGB" with red."""
        self._sync()
        return self._panel.picture()

    def get_pin(self, role: str) -> int | None:
        if role != "busy":
            return None
        if self.busy_stuck is not None:
            return self.busy_stuck
        if not self.connected or self._supplies_off:
            return None
        shown = self._busy_pin_from <= self.clock.now < self._busy_until
        return self._BUSY_LEVEL if shown or (self.asleep and self._BUSY_IN_SLEEP) else 1 - self._BUSY_LEVEL

    @abstractmethod
    def _parameter_counts(self) -> Mapping[int, int]:
        """The most parameters that each command takes, RAM writes aside."""

    @abstractmethod
    def _begin_command(self, opcode: int) -> None: ...

    @abstractmethod
    def _register_changed(self, opcode: int) -> None: ...

    @abstractmethod
    def _store(self, opcode: int, data: bytes) -> None: ...

    @abstractmethod
    def _reset_registers(self) -> None: ...

    @abstractmethod
    def _accepted_while_busy(self, opcode: int | None) -> bool: ...

    def _power_up(self) -> None:
        self._counts = self._parameter_counts()
        self._stop()
        self._lose_ram()
        self._reset_registers()

    def _hardware_reset(self) -> None:
        self._stop()
        if not self.spec.registers_survive_reset:
            self._reset_registers()
        self._busy_for(self.spec.reset_ms, lag=0)

    def _stop(self) -> None:
        if self._refreshing:
            self._panel.randomise()
        self.asleep = self._high_voltage = self._refreshing = False
        self._when_done = None
        self._busy_pin_from = self._busy_until = 0
        self._opcode: int | None = None
        self._received = 0

    def _power_off(self) -> None:
        self._high_voltage = False

    def _load_registers(self, values: Mapping[int, str]) -> None:
        self._sent = {}
        self.registers = {opcode: bytearray(count) for opcode, count in self._counts.items()}
        self.registers |= {opcode: bytearray.fromhex(value) for opcode, value in values.items()}

    def _ram_size(self) -> int:
        return self._size

    def _lose_ram(self) -> None:
        self._rams = {
            opcode: bytearray(self._random.randbytes(self._ram_size())) for opcode in self._RAM_WRITES
        }

    def _reset_ram(self) -> None:
        if self.spec.ram_after_reset == "unknown":
            self._lose_ram()
        elif self.spec.ram_after_reset == "white":
            self._rams = {opcode: bytearray(b"\xff" * self._ram_size()) for opcode in self._RAM_WRITES}

    def _receive(self, data: bytes) -> None:
        is_data = self._driven("dc")
        if self.asleep:
            self._reject("bytes were sent in deep sleep, which only a pulse on the reset pin ends")
        if self.busy and not self._accepted_while_busy(self._opcode if is_data else data[0]):
            if self.busy_stuck is None:
                self._reject(f"{'data' if is_data else f'command {data[0]:02X}'} was sent while BUSY")
            self._busy_until = 0  # with a broken line the driver cannot know, so it is not blamed
        self._sync()
        if is_data:
            self._take_data(data)
            return
        self._take_command(data[0])
        for at in range(1, len(data)):
            self._receive(data[at : at + 1])

    def _take_command(self, opcode: int) -> None:
        if opcode in self._OTP_WRITES:
            self._reject(f"command {opcode:02X} would program the OTP memory, which cannot be undone")
        if opcode not in self._counts and opcode not in self._RAM_WRITES:
            self._reject(f"{opcode:02X} is not a command of this chip (parameters are sent with DC high)")
        self._begin_command(opcode)
        self._opcode, self._received = opcode, 0

    def _take_data(self, data: bytes) -> None:
        opcode = self._opcode
        if opcode is None:
            self._reject("data was sent before any command")
        if opcode in self._RAM_WRITES:
            self._store(opcode, data)
            self._received += len(data)
            return
        end = self._received + len(data)
        if end > self._counts[opcode]:
            self._reject(f"command {opcode:02X} takes {self._counts[opcode]} parameters, but got {end}")
        self.registers[opcode][self._received : end] = data
        self._sent[opcode] = bytes(self.registers[opcode][:end])
        self._received = end
        self._register_changed(opcode)

    def _busy_for(self, ms: int, then: Callable[[], None] | None = None, lag: int = _BUSY_LAG) -> None:
        self._busy_pin_from = self.clock.now + lag
        self._busy_until = self.clock.now + ms * MILLISECOND
        self._when_done = then

    def _sync(self) -> None:
        if self._when_done and not self.busy and self._reset_since is None:
            action, self._when_done = self._when_done, None
            action()

    def _waveform_on_chip(self, kind: RefreshKind, times: RefreshTimes) -> Waveform:
        if kind not in self.spec.waveforms:
            if self.spec.fails_silently:
                return Waveform("none", ABORT_MS)
            self._reject(f"the {self.spec.panel} panel has no {kind} waveform on the chip")
        milliseconds = self.spec.full_ms if kind == "full" else None
        return Waveform(kind, milliseconds or times[kind], differential=kind == "partial")

    def _waveform_in_registers(self) -> Waveform:
        loaded = [
            lut
            for lut in self.spec.luts
            if all(self.registers[opcode].startswith(table) for opcode, table in lut.registers.items())
        ]
        if not loaded:
            self._reject(
                f"the LUT in the registers, or its frame rate, was not made for the {self.spec.panel} panel"
            )
        self._require(loaded[0].requirements)
        return loaded[0].waveform

    def _refresh(
        self, waveform: Waveform, old: int, new: int, area: int, *, red: int = 0, power_off: bool = False
    ) -> None:
        """Drive the pixels in `area`. They change on the glass when BUSY ends."""
        panel, kind = self._panel, waveform.kind
        self._require(self.spec.requirements)
        if waveform.differential and not panel.known:
            self._reject(
                "a partial refresh came before any full one, while the state of the panel is unknown"
            )
        driven = 0 if kind == "none" else area & (old ^ new) if waveform.differential else area
        self._partials_in_a_row = self._partials_in_a_row + 1 if kind == "partial" else 0
        low = old if kind == "grey" else new & ~self._ghosts(kind, old)
        if unmet_requirement(self.spec.pale_unless, self._sent):
            low |= new ^ self._all_pixels

        def show() -> None:
            panel.drive(driven, new, low, red)
            panel.greys = kind == "grey"
            panel.known |= kind != "none"
            self._refreshing = False
            self._high_voltage &= not power_off

        self._refreshing = True
        self._busy_for(waveform.milliseconds, show)
        self.refreshes.append(Refresh(kind, self.clock.now, self._busy_until))

    def _ghosts(self, kind: RefreshKind, old: int) -> int:
        """The dots that this refresh cannot make quite white."""
        spec, dark = self.spec, self._panel.high ^ self._all_pixels
        if kind == "partial":
            worn = spec.clean_partials is not None and self._partials_in_a_row > spec.clean_partials
            return dark if worn else 0
        return dark & old if spec.trusts_old_ram else 0
