"""The ADC, which is ideal, and PWM, which only remembers its settings."""

from typing import Any

from inkdot_host.sim._machine._mcu import CALL_TIME, SimulatedMcu
from inkdot_host.sim._machine._pin import Pin

FULL_SCALE = 3.3  # volts
_RP2_CHANNELS: dict[object, int | str] = {0: 26, 1: 27, 2: 28, 3: 29, 4: "temperature"}
_RP2_FIRST_PIN = 26
_U16, _U10 = 65535, 1023


class ADC:
    """`read`, `read_uv`, `atten` and `width` are an ESP32's. Its range is always the full 3.3 V here."""

    _mcu: SimulatedMcu
    _bits = 12

    def __init__(self, source: Pin | int, *, atten: int | None = None) -> None:
        mcu = self._mcu
        self._channel = (mcu.spec.rp2 and _RP2_CHANNELS.get(source)) or mcu.number(source)
        if isinstance(self._channel, int):
            if mcu.spec.rp2 and self._channel < _RP2_FIRST_PIN:
                raise ValueError("Pin doesn't have ADC capabilities")
            mcu.assign(self._channel, self)
        self._volts()

    def read_u16(self) -> int:
        return round(self._volts() / FULL_SCALE * _U16)

    def read(self) -> int:
        return self.read_u16() >> 16 - self._bits

    def read_uv(self) -> int:
        return round(self._volts() * 1_000_000)

    def atten(self, attenuation: int) -> None:
        pass

    def width(self, bits: int) -> None:
        self._bits = bits

    def _volts(self) -> float:
        self._mcu.clock.advance(2 * CALL_TIME)
        return self._mcu.surroundings.volts(self._channel)


class PWM:
    _mcu: SimulatedMcu
    _freq, _share = 5000, 0.0

    def __init__(self, dest: Pin | int, **settings: Any) -> None:
        self._mcu.assign(self._mcu.number(dest), self)
        self.init(**settings)

    def init(self, *, invert: bool = False, **settings: int) -> None:
        for name, value in settings.items():
            getattr(self, name)(value)

    def deinit(self) -> None:
        self._share = 0

    def freq(self, value: int | None = None) -> int | None:
        if value is None:
            return self._freq
        if value < 1:
            raise ValueError("freq too small")
        self._freq = value
        return None

    def duty_u16(self, value: int | None = None) -> int | None:
        return self._duty(value, _U16)

    def duty(self, value: int | None = None) -> int | None:
        return self._duty(value, _U10)

    def duty_ns(self, value: int | None = None) -> int | None:
        return self._duty(value, 1e9 / self._freq)

    def _duty(self, value: int | None, whole: float) -> int | None:
        if value is None:
            return round(self._share * whole)
        self._share = value / whole
        return None
