"""The MCU: its pins, the wires that lead from them to a model, and its interrupts."""

from collections import deque
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from typing import Any, NamedTuple

from inkdot_host.sim._clock import MICROSECOND, Clock
from inkdot_host.sim._machine._mcu_specs import OTHER_SPEC, SPECS

# Even a pin access takes time, so that a loop that only polls still reaches its timeout.
CALL_TIME = MICROSECOND

INPUT, OUTPUT, OPEN_DRAIN = "input", "output", "open drain"
_PICO_LED = 25
_CONTROL_ROLES = ("cs", "dc", "reset", "power", "power_low", "disp")


class Irq(NamedTuple):
    levels: frozenset[int]  # it fires when its pin changes to one of these
    handler: Callable[[], object]


class Surroundings:
    """All that is wired to the MCU besides its device. Here that is nothing: a subclass adds to it."""

    def level(self, pin: int) -> int | None:
        """The level at which something holds an input, or None."""
        return None

    def volts(self, channel: int | str) -> float:
        """The voltage at an ADC's input: a GPIO, or "temperature"."""
        return 0

    def on_input(self, pin: int) -> None:
        """A pin has been set up as an input."""

    def on_stray_bus(self, bus: object, roles: tuple[str, ...]) -> None:
        """Bytes are about to go out on a bus whose pins are not the device's."""

    def no_answer(self, address: int) -> str:
        """What to add to the error of an I2C transfer that nothing acknowledged."""
        return ""


class SimulatedMcu:
    """The state that the peripherals share. Each interrupt's handler runs within `handler_context()`."""

    def __init__(
        self,
        config: Mapping[str, Any],
        model: Any,
        clock: Clock,
        handler_context: Callable[[], AbstractContextManager[object]],
    ) -> None:
        self.spec = SPECS.get(config.get("mcu", "rp2040"), OTHER_SPEC)
        self.model = model
        self.clock = clock
        self.handler_context = handler_context
        self.refuses_lsb_first = self.spec.rp2
        self.device_baud: int | None = config.get("bus", {}).get("clock")
        self.surroundings = Surroundings()
        self.boots = 0
        self.booted_at = 0  # when its ticks were 0
        self.reset_cause = "PWRON_RESET"
        self.rtc_offset = 0  # ns from 1970 until the clock's 0
        self.rtc_memory = b""
        self.irqs: dict[int, Irq] = {}
        self.irq_levels: dict[int, int] = {}  # each pin's, at its last interrupt
        self.wake_levels: dict[int, int] = {}  # the pins that end an ESP32's sleep
        self.pin_interrupts = 0  # how many there have been
        self.interrupts_enabled = True
        self.latches: dict[int, int] = {}
        self.pulls: dict[int, int | None] = {}
        self.timers: dict[object, object] = {}  # each running timer's current setting
        self.functions: dict[int, object] = {}
        self.wires: dict[str, int] = {}  # the pin of each of the device's signals
        self._pending: deque[Callable[[], object]] = deque()
        self._in_handler = False
        self.wire(config.get("pins", {}))

    def wire(self, pins: Mapping[str, int]) -> None:
        """Move some of the device's signals to these pins."""
        self.wires |= pins
        self.roles = {pin: role for role, pin in self.wires.items()}

    def restart(self) -> None:
        self.boots += 1
        self.interrupts_enabled = True
        for state in (self.latches, self.pulls, self.timers, self.functions, self.irqs, self.wake_levels):
            state.clear()
        self.irq_levels.clear()
        self._pending.clear()
        for pin in self.roles:
            self.update_output(pin)

    def interrupt(self, *handlers: Callable[[], object]) -> None:
        """Run these and any that wait, in turn. MicroPython never runs one handler inside another."""
        self._pending += handlers
        if self._in_handler:
            return
        self._in_handler = True
        try:
            while self._pending and self.interrupts_enabled:
                with self.handler_context():
                    self._pending.popleft()()
        finally:
            self._in_handler = False

    def on_edge(self, pin: int) -> None:
        """Take notice that the surroundings have changed a pin's level."""
        if (irq := self.irqs.get(pin)) and (level := self.read_pin(pin)) in irq.levels:
            self.irq_levels[pin] = level
            self.pin_interrupts += 1
            self.interrupt(irq.handler)

    def assign(self, pin: int, function: object) -> None:
        """Give a pin its function. It has one at a time, so whoever claims it last takes it."""
        self.functions[pin] = function
        self.update_output(pin)

    def claim(self, bus: object, pins: Mapping[str, int | None]) -> None:
        for role, pin in pins.items():
            if pin is not None:
                self.assign(pin, (bus, role))

    def pins_of(self, bus: object, *roles: str) -> dict[str, int]:
        """The pins that carry these signals of a bus."""
        return {role: pin for role in roles for pin, its in self.functions.items() if its == (bus, role)}

    def is_wired(self, bus: object, *roles: str) -> bool:
        """Whether these signals of a bus come out on the pins that the device is wired to."""
        return all(self.functions.get(self.wires.get(role, -1)) == (bus, role) for role in roles)

    def reaches_device(self, bus: object, *roles: str) -> bool:
        """`is_wired`, for a bus that is about to send. The surroundings may first move the wires."""
        if self.is_wired(bus, *roles):
            return True
        self.surroundings.on_stray_bus(bus, roles)
        return self.is_wired(bus, *roles)

    def update_output(self, pin: int) -> None:
        role = self.roles.get(pin)
        if role in _CONTROL_ROLES:
            self.model.set_pin(role, self._output(pin))

    def read_pin(self, pin: int) -> int:
        level = self._output(pin)
        if self.functions.get(pin) != OUTPUT:
            theirs = self.model.get_pin(self.roles[pin]) if pin in self.roles else None
            theirs = self.surroundings.level(pin) if theirs is None else theirs
            level = level if theirs is None else theirs
        return int(level or 0)

    def number(self, pin: object) -> int:
        """The GPIO of a `Pin`, of a number, or of a name such as "LED" or "GP4"."""
        number = getattr(pin, "number", pin)
        if isinstance(pin, str) and self.spec.rp2:
            digits = pin.removeprefix("GP").removeprefix("IO")
            number = _PICO_LED if pin == "LED" else int(digits) if digits.isdigit() else None
        if not isinstance(number, int) or number not in self.spec.pins:
            raise ValueError("invalid pin")
        return number

    def _output(self, pin: int) -> int | None:
        function, latch = self.functions.get(pin), self.latches.get(pin, 0)
        if function == OUTPUT or (function == OPEN_DRAIN and not latch):
            return latch
        return self.pulls.get(pin)
