"""The factory behind `open_display`: it opens a board's bus and pins, and builds its driver."""

import gc
import sys

from inkdot import configuration, timing
from inkdot._platform import MICROPYTHON, TYPE_CHECKING, const
from inkdot.drivers import driver_class
from inkdot.errors import DeviceError

if TYPE_CHECKING:
    from typing import Any

_SUPPLY_SETTLES_MS = const(50)
_FAST_I2C = const(400_000)


def build(config: "dict[str, Any] | None") -> "Any":
    if not MICROPYTHON:
        return _build(config)
    # Importing makes much garbage. Left to pile up, it scatters the code that stays over the whole heap.
    threshold = gc.threshold()
    gc.threshold(2048)
    try:
        return _build(config)
    finally:
        gc.threshold(threshold)
        # A program opens its display once, so this module gives its RAM back.
        del sys.modules[__name__]
        delattr(sys.modules["inkdot"], "_factory")


def _build(config: "dict[str, Any] | None") -> "Any":
    if config is None:
        config = configuration.read()
    import machine  # on a PC there is one only while a simulated board runs

    if config.get("format", configuration.FORMAT) != configuration.FORMAT:
        raise DeviceError("the board's configuration is for other firmware; run `host flash` again")
    pins = {}
    for role, number in config["pins"].items():
        try:
            pins[role] = machine.Pin(number)
        except ValueError:
            raise DeviceError(
                f"pins.{role} is GPIO {number}, which this chip or its MicroPython does not offer; "
                + "choose another with `host flash --pin`"
            )
    # SPI claims its default MISO pin, which is DC on many boards. So the bus comes before any pin's mode.
    peripheral = None if "printer" in config else _open_bus(machine, config, pins)
    for role, level in (("power", 1), ("power_low", 0)):
        if role in pins:
            pins[role].init(machine.Pin.OUT, value=level)
            timing.sleep_ms(_SUPPLY_SETTLES_MS)

    device: Any
    if "printer" in config:
        from inkdot.drivers import printer  # a board loads only its own driver

        device = printer.from_config(config, machine)
    else:
        options = dict(config["display"])
        device = driver_class(options.pop("controller")).from_config(config, peripheral, pins, options)
    device.config = config
    return device


def _open_bus(machine: "Any", config: "dict[str, Any]", pins: "dict[str, Any]") -> "Any":
    """The board's `machine.SPI` or `machine.I2C`, or None if it has no bus."""
    bus = config["bus"]
    if not bus:  # a framebuf driver that opens its own
        return None
    clock = bus["clock"]
    if bus["type"] == "spi":
        options = {"sck": pins["sck"], "mosi": pins["mosi"]}
        if config["mcu"].startswith("esp32"):
            options["miso"] = None  # the default pin may be our MOSI, or a line of the PSRAM
        return machine.SPI(bus["id"], baudrate=clock, polarity=0, phase=0, **options)
    options = {"sda": pins["sda"], "scl": pins["scl"], "freq": clock}
    if bus["id"] < 0:
        return machine.SoftI2C(**options)
    if clock < _FAST_I2C:
        # The RP2 gives a whole transfer 50 ms, and a frame at 100 kHz takes 92.
        options["timeout"] = 50_000 * (_FAST_I2C // clock + 1)
    return machine.I2C(bus["id"], **options)
