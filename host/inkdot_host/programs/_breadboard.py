"""What is wired to the simulated MCU: a button on each input, a voltage on each ADC, and the display."""

from collections.abc import Callable
from functools import partial

from inkdot_host.programs._messages import Channel, Event, Inputs, Job, Note, Order, Press, SetVolts, Turn
from inkdot_host.programs._micropython import STAND_INS
from inkdot_host.sim import FULL_SCALE, MILLISECOND, ModelError, SimulatedMcu, Surroundings

PRESS_SECONDS = 0.1
_SHORTEST_PRESS = round(PRESS_SECONDS * 1000) * MILLISECOND
_ENCODER_PHASE = 10 * MILLISECOND
_ROOM_TEMPERATURE = 0.706  # the volts of an RP2's sensor at 27 °C
_I2C = ("sda", "scl")


class Breadboard(Surroundings):
    def __init__(self, mcu: SimulatedMcu, job: Job, emit: Callable[[Event], None]) -> None:
        self._mcu, self._job, self._emit = mcu, job, emit
        self._buttons: set[int] = set()
        self._pressed: set[int] = set()
        self._resistors: dict[int, int] = {}  # the level to which one outside pulls a pin
        self._free_at: dict[object, int] = {}  # when each button or encoder has done what it was told
        self._volts: dict[Channel, float] = {}
        self._channels: set[Channel] = set()
        self._notes: set[str] = set()
        self._bus = job.board.config["bus"]["type"]

    # What the user does

    def carry_out(self, order: Order) -> None:
        match order:
            case SetVolts(channel, volts):
                self._volts[channel] = volts
                self._report_inputs()
            case Press(gpio, down):  # in turn, so that no press is too short for a program that polls
                self._queue(gpio, [(gpio, down)], _SHORTEST_PRESS if down else _ENCODER_PHASE)
            case Turn(a, b, clicks):
                first, second = (a, b) if clicks > 0 else (b, a)
                click = [(first, True), (second, True), (first, False), (second, False)]
                self._queue(Turn, click * abs(clicks), _ENCODER_PHASE)

    def report_unused(self) -> None:
        for _, order in self._job.script:
            if isinstance(order, SetVolts):
                if order.channel not in self._channels:
                    self._note(f"the program opened no ADC on {order.channel}, so its volts did nothing")
            elif unused := set(order[:2] if isinstance(order, Turn) else order[:1]) - self._buttons:
                inputs = ", ".join(map(str, sorted(self._buttons))) or "none"
                self._note(f"GPIO {min(unused)} is no input of the program, which has {inputs}")

    def _queue(self, control: object, changes: list[tuple[int, bool]], each: int) -> None:
        clock = self._mcu.clock
        when = max(clock.now, self._free_at.get(control, 0))
        for gpio, down in changes:
            clock.call_at(when, partial(self._move, gpio, down))
            when += each
        self._free_at[control] = when

    def _move(self, gpio: int, down: bool) -> None:
        if down != (gpio in self._pressed):
            self._pressed ^= {gpio}
            self._mcu.on_edge(gpio)

    # What the MCU meets

    def level(self, pin: int) -> int | None:
        return self._rest_level(pin) ^ (pin in self._pressed) if pin in self._buttons else None

    def volts(self, channel: Channel) -> float:
        if channel not in self._channels:
            self._channels.add(channel)
            self._volts.setdefault(channel, _ROOM_TEMPERATURE if channel == "temperature" else FULL_SCALE / 2)
            self._report_inputs()
        return self._volts[channel]

    def on_input(self, pin: int) -> None:
        if len(awaited := self._awaited_levels(pin)) == 1:
            self._resistors.setdefault(pin, 1 - min(awaited))
        if pin not in self._buttons and self._mcu.roles.get(pin) in (None, *_I2C):
            self._buttons.add(pin)
            self._report_inputs()

    def _rest_level(self, pin: int) -> int:
        """A pin with no pull has a resistor outside: up, unless the program first waits for it to rise."""
        pull = self._mcu.pulls.get(pin)
        return self._resistors.get(pin, 1) if pull is None else pull

    def _awaited_levels(self, pin: int) -> frozenset[int]:
        mcu = self._mcu
        if pin in mcu.wake_levels:
            return frozenset({mcu.wake_levels[pin]})
        return mcu.irqs[pin].levels if pin in mcu.irqs else frozenset()

    def _report_inputs(self) -> None:
        self._emit(Inputs(sorted(self._buttons), {each: self._volts[each] for each in self._channels}))

    # The display's wires

    def on_stray_bus(self, bus: object, roles: tuple[str, ...]) -> None:
        """An I2C display follows the program. Of other buses, the further pins cannot be guessed."""
        mcu, board = self._mcu, self._job.board
        pins = mcu.pins_of(bus, *roles)
        flags = " ".join(f"--pin {role}={pin}" for role, pin in pins.items())
        if roles == _I2C:
            if self._bus == "i2c" and len(pins) == len(roles) and not self._job.named_pins:
                mcu.wire(pins)
                if any(board.config["pins"][role] != pin for role, pin in pins.items()):
                    self._note(f"the display is wired as the program has it, unlike {board.name}: {flags}")
        elif roles[0] in board.config["pins"]:
            raise ModelError(
                f"nothing is wired to this {self._bus.upper()} bus; name its pins, as in {flags}"
            )
        elif "sck" in roles:
            raise ModelError(f"nothing is wired to SPI{self.no_answer()}")
        elif self._bus != "uart":  # the program may only be writing a log there
            self._note(f"nothing is wired to the UART{self.no_answer()}")

    def no_answer(self, address: int | None = None) -> str:
        board = self._job.board
        where = f"I2C at {board.config['bus']['address']:#x}" if self._bus == "i2c" else self._bus.upper()
        asked = "" if address is None else f" at {address:#x}"
        return (
            f"{asked}: only the display of {board.name} is simulated, on {where}; "
            f"choose another --board, or put a stand-in for this part's driver in {STAND_INS}/"
        )

    def wiring_cure(self) -> str | None:
        """A hint, if the program has left one of the display's pins alone."""
        mcu = self._mcu
        unused = [role for role, pin in mcu.wires.items() if pin not in mcu.functions]
        if not unused or not mcu.functions:
            return None
        wired = ", ".join(f"{role}={mcu.wires[role]}" for role in unused)
        return f"The program has not opened {wired}. If it has other pins for them, give each with --pin."

    def _note(self, text: str) -> None:
        if text not in self._notes:
            self._notes.add(text)
            self._emit(Note(text))
