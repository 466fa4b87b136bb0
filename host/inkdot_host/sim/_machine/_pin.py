"""GPIO pins and their interrupts."""

from collections.abc import Callable
from typing import Any

from inkdot_host.sim._machine._mcu import CALL_TIME, INPUT, OPEN_DRAIN, OUTPUT, Irq, SimulatedMcu

_NOT_GIVEN: Any = object()


class _PinIrq:
    """What `Pin.irq` gives."""

    def __init__(self, pin: "Pin") -> None:
        self._pin = pin

    def flags(self) -> int:
        """The edge of the pin's last interrupt, as on an RP2."""
        pin = self._pin
        return {0: pin.IRQ_FALLING, 1: pin.IRQ_RISING, None: 0}[pin._mcu.irq_levels.get(pin.number)]


class Pin:
    IN: int
    OUT: int
    OPEN_DRAIN: int
    PULL_UP: int
    PULL_DOWN: int
    IRQ_FALLING: int
    IRQ_RISING: int
    WAKE_HIGH: int
    _mcu: SimulatedMcu

    def __init__(self, id: "Pin | int | str", *setting: Any, **named: Any) -> None:
        self.number: int = self._mcu.number(id)
        self.init(*setting, **named)

    def init(
        self,
        mode: int | None = None,
        pull: int | None = -1,
        *,
        value: object = None,
        hold: bool | None = None,
        drive: int | None = None,
    ) -> None:
        """Set the pin up. Without `value`, a new output drives what its latch holds: low, after a restart."""
        mcu = self._mcu
        functions = {self.IN: INPUT, self.OUT: OUTPUT, self.OPEN_DRAIN: OPEN_DRAIN, -1: None, None: None}
        if mode not in functions:
            raise ValueError(f"invalid pin mode: {mode}")
        if mode in (self.OUT, self.OPEN_DRAIN) and self.number in mcu.spec.input_only:
            raise ValueError("pin can only be input")
        if value is not None:
            mcu.latches[self.number] = int(bool(value))
        if pull != -1:
            mcu.pulls[self.number] = {self.PULL_UP: 1, self.PULL_DOWN: 0}.get(pull or 0)
        if functions[mode]:
            mcu.assign(self.number, functions[mode])
        else:
            mcu.update_output(self.number)
        if mode == self.IN:
            mcu.surroundings.on_input(self.number)
        mcu.clock.advance(CALL_TIME)

    def value(self, level: object = None, /) -> int | None:
        mcu, sensed = self._mcu, None
        if level is None:
            if self.number not in mcu.functions:
                mcu.surroundings.on_input(self.number)
            sensed = mcu.read_pin(self.number)
        else:
            mcu.latches[self.number] = int(bool(level))
            mcu.update_output(self.number)
        mcu.clock.advance(CALL_TIME)
        return sensed

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)

    high, low = on, off

    def toggle(self) -> None:
        self.value(not self._mcu.latches.get(self.number))

    def irq(
        self,
        handler: Callable[["Pin"], object] | None = _NOT_GIVEN,
        trigger: int | None = None,
        *,
        hard: bool = False,
        wake: int | None = None,
    ) -> _PinIrq:
        """Call `handler` on the edges in `trigger`. On an ESP32, `wake` makes a level end sleep instead.

        With no arguments it changes nothing.
        """
        mcu = self._mcu
        if handler is _NOT_GIVEN:
            if trigger is None and wake is None:
                return _PinIrq(self)
            handler = None
        if mcu.roles.get(self.number) == "busy":
            raise NotImplementedError("an interrupt from the BUSY pin is not simulated; read its value")
        mcu.irqs.pop(self.number, None)
        if wake and not mcu.spec.rp2:
            mcu.wake_levels[self.number] = int(trigger == self.WAKE_HIGH)
        elif handler:
            edges = self.IRQ_FALLING, self.IRQ_RISING
            levels = frozenset(level for level, edge in enumerate(edges) if trigger is None or trigger & edge)
            mcu.irqs[self.number] = Irq(levels, lambda: handler(self))
        mcu.surroundings.on_input(self.number)
        return _PinIrq(self)

    def __eq__(self, other: object) -> bool:
        """MicroPython has one object for each pin."""
        return isinstance(other, Pin) and other.number == self.number

    def __hash__(self) -> int:
        return self.number

    def __repr__(self) -> str:
        return f"Pin(GPIO{self.number})" if self._mcu.spec.rp2 else f"Pin({self.number})"


class Signal:
    """A pin whose logic may be inverted."""

    _mcu: SimulatedMcu

    def __init__(self, pin: Pin, *, invert: bool = False) -> None:
        self._pin, self._invert = pin, bool(invert)

    def value(self, level: object = None, /) -> int | None:
        if level is None:
            return int(self._pin.value() != self._invert)
        return self._pin.value(bool(level) != self._invert)

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)
