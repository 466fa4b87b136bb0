"""The battery's voltage, measured through the divider that the board file's [battery] describes."""

from inkdot import timing
from inkdot._platform import TYPE_CHECKING, const

if TYPE_CHECKING:
    from typing import Any

_SETTLES_MS = const(10)
_READINGS = const(8)
_RP2_FULL_SCALE_MV = const(3300)
_PICO_VSYS = const(29)  # on a Pico W, also the radio's clock

_last: "int | None" = None


def volts(config: "dict[str, Any]") -> "float | None":
    measured = millivolts(config)
    return None if measured is None else measured / 1000


def millivolts(config: "dict[str, Any]") -> "int | None":
    """Measure. While a Pico W's radio has the pin, this gives the last measurement instead, or None."""
    global _last
    import machine  # on a PC there is one only while a simulated board runs

    battery, is_rp2 = config["battery"], config["mcu"].startswith("rp2")
    if is_rp2 and battery["pin"] == _PICO_VSYS and _radio_is_on():
        return _last
    enable = machine.Pin(battery["enable"], machine.Pin.OUT, value=1) if "enable" in battery else None
    try:
        if enable:
            timing.sleep_ms(_SETTLES_MS)
        at_pin = _measure(machine, machine.Pin(battery["pin"], machine.Pin.IN), is_rp2)
    finally:
        if enable:
            enable(0)  # or the divider drains the battery
    per_mille: int = battery["per_mille"]
    _last = (at_pin * per_mille + 500) // 1000
    return _last


def _measure(machine: "Any", pin: "Any", is_rp2: bool) -> int:
    """The mean millivolts at a pin. The first reading is often off, and is dropped."""
    read = machine.ADC(pin).read_u16 if is_rp2 else machine.ADC(pin, atten=machine.ADC.ATTN_11DB).read_uv
    read()
    mean: int = sum([read() for _ in range(_READINGS)]) // _READINGS
    return mean * _RP2_FULL_SCALE_MV // 65535 if is_rp2 else mean // 1000


def _radio_is_on() -> bool:
    try:
        import network

        wlan: Any = network.WLAN
        return bool(wlan(network.STA_IF).active() or wlan(network.AP_IF).active())
    except (ImportError, AttributeError):  # it has none
        return False
