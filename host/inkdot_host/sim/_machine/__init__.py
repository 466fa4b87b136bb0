"""A stand-in for MicroPython's `machine`, with the habits and traps of the rp2 and esp32 ports."""

from types import ModuleType

from inkdot_host.sim._machine._analog import ADC, FULL_SCALE, PWM
from inkdot_host.sim._machine._buses import I2C, SPI, SoftI2C, SoftSPI
from inkdot_host.sim._machine._mcu import CALL_TIME, SimulatedMcu, Surroundings
from inkdot_host.sim._machine._pin import Pin, Signal
from inkdot_host.sim._machine._power import WDT, Power, Reset
from inkdot_host.sim._machine._rtc import RTC, Esp32RTC, read_rtc, set_rtc
from inkdot_host.sim._machine._ticks import tick_functions
from inkdot_host.sim._machine._timer import Timer
from inkdot_host.sim._machine._uart import UART

__all__ = (
    "CALL_TIME",
    "FULL_SCALE",
    "Reset",
    "SimulatedMcu",
    "Surroundings",
    "create_machine",
    "read_rtc",
    "set_rtc",
    "tick_functions",
)


def create_machine(mcu: SimulatedMcu) -> ModuleType:
    """A `machine` module whose classes and functions all belong to this one MCU."""
    machine, power = ModuleType("machine"), Power(mcu)
    rtc = RTC if mcu.spec.rp2 else Esp32RTC
    for peripheral in (Pin, Signal, I2C, SoftI2C, SPI, SoftSPI, UART, Timer, ADC, PWM, rtc, WDT):
        name = peripheral.__name__.removeprefix("Esp32")
        constants = mcu.spec.constants.get(name.removeprefix("Soft"), {})
        setattr(machine, name, type(name, (peripheral,), {"_mcu": mcu, **constants}))
    vars(machine).update({name: getattr(power, name) for name in dir(power) if name[0] != "_"})
    vars(machine).update(mcu.spec.constants["machine"])
    return machine
