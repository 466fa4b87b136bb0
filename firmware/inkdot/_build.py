"""From a board's configuration to a working driver."""

import gc

from inkdot import timing
from inkdot._port import ON_BOARD, borrow, const
from inkdot.errors import DeviceError

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_SUPPLY_SETTLES_MS = const(50)
_FAST_I2C = const(400_000)

# Each module under `drivers`, and its classes. A board file names one of those in lower case.
DRIVERS = (
    ("oled", "SSD1306 SSD1309 SH1106 SH1107"),
    ("ssd168x", "SSD1680 SSD1681 SSD1683"),
    ("uc8151", "UC8151"),
    ("uc8179", "UC8179"),
    ("sharp", "Sharp"),
    ("adapter", "Framebuf"),
)


def build(config: "dict[str, Any] | None") -> "Any":
    if not ON_BOARD:
        return _build(config)
    # Importing makes much garbage. Left to pile up, it scatters the code that stays over the whole heap.
    threshold = gc.threshold()
    gc.threshold(2048)
    try:
        return _build(config)
    finally:
        gc.threshold(threshold)


def _build(config: "dict[str, Any] | None") -> "Any":
    stored = borrow("inkdot.configuration")
    if config is None:
        config = stored.read()
    import machine

    if config.get("format", stored.FORMAT) != stored.FORMAT:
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
    port = None if "printer" in config else _port(machine, config, pins)
    for role, level in (("power", 1), ("power_low", 0)):
        if role in pins:
            pins[role].init(machine.Pin.OUT, value=level)
            timing.sleep_ms(_SUPPLY_SETTLES_MS)
    if "printer" in config:
        return load("printer", "from_config")(config, machine)

    options = dict(config["display"])
    chosen = driver(options.pop("controller"))
    if hasattr(chosen, "_from_config"):  # it needs more than a bus and the usual pins
        return chosen._from_config(config, options, port, pins)
    for role in ("reset", "busy"):
        if role in pins:
            options[role] = pins[role]
    if "sda" in pins:
        return chosen(load("i2c", "I2CBus")(port, config["bus"]["address"]), **options)
    return chosen(load("spi", "SPIBus")(port, cs=pins["cs"], dc=pins["dc"]), **options)


def driver(controller: str) -> "Any":
    for module, classes in DRIVERS:
        for name in classes.split():
            if name.lower() == controller:
                return load(module, name)
    raise DeviceError(f"this firmware has no driver for {controller}; run `host flash` again")


def load(module: str, name: str) -> "Any":
    return getattr(__import__("inkdot.drivers." + module, None, None, (name,)), name)


def _port(machine: "Any", config: "dict[str, Any]", pins: "dict[str, Any]") -> "Any":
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
