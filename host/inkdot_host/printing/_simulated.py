"""The port `sim`: the model of a printer, on virtual time."""

from inkdot_host.hardware import Profile
from inkdot_host.printing._ports import Bytes, Port
from inkdot_host.sim.clock import MICROSECOND, Clock
from inkdot_host.sim.models.printer import printer_model


class SimulatedPort(Port):
    """A serial line; with no pacing, USB."""

    def __init__(self, profile: Profile) -> None:
        super().__init__("sim")
        self.is_serial = profile.settings["pacing"] != "none"
        self.clock = Clock()
        table = {"profile": profile.name, **profile.settings}
        baud = profile.baud if self.is_serial else None
        self.model = printer_model(table, self.clock, baud, busy_level=table["busy_level"])

    def busy(self) -> int:
        return self.model.get_pin("busy") or 0

    def ticks_us(self) -> int:
        return self.clock.now // MICROSECOND

    def sleep_us(self, duration: int) -> None:
        self.clock.advance(duration * MICROSECOND)

    def _send(self, data: Bytes) -> int:
        self.model.uart_write(data)
        return len(data)

    def _receive(self) -> bytes:
        return self.model.uart_read()
