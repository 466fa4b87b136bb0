"""From a board's configuration to a working driver."""

from inkdot import _clock
from inkdot._config import FORMAT
from inkdot._port import TYPE_CHECKING, const
from inkdot.errors import DeviceError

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


def build(config: "dict[str, Any]") -> "Any":
    import machine

    if config.get("format", FORMAT) != FORMAT:
        raise DeviceError("the board's configuration is for other firmware; run `host flash` again")
    if "printer" in config:
        from inkdot.drivers.printer import from_config

        _power_up(machine, config["pins"])
        return from_config(config, machine)

    # SPI claims its default MISO pin, which is DC on many boards. So the bus comes before the pins.
    port = _port(machine, config)
    _power_up(machine, config["pins"])
    pins = {role: machine.Pin(number) for role, number in config["pins"].items()}
    options = dict(config["display"])
    name = options.pop("controller")
    if name == "framebuf":
        return driver(name)._from_config(options, port, pins)
    if name == "sharp":
        # The ESP32 has only numbered timers, and the RP2 only virtual ones.
        timer = machine.Timer(options.pop("timer", 0 if config["mcu"].startswith("esp32") else -1))
        return driver(name)(port, cs=pins["cs"], timer=timer, disp=pins.get("disp"), **options)

    for role in ("reset", "busy"):
        if role in pins:
            options[role] = pins[role]
    if "sda" in pins:
        from inkdot.drivers.i2c import I2CBus

        return driver(name)(I2CBus(port, config["bus"]["address"]), **options)
    from inkdot.drivers.spi import SPIBus

    return driver(name)(SPIBus(port, cs=pins["cs"], dc=pins["dc"]), **options)


def driver(controller: str) -> "Any":
    for module, classes in DRIVERS:
        for name in classes.split():
            if name.lower() == controller:
                return getattr(__import__("inkdot.drivers." + module, None, None, (name,)), name)
    raise DeviceError(f"this firmware has no driver for {controller}; run `host flash` again")


def _port(machine: "Any", config: "dict[str, Any]") -> "Any":
    bus, pins, pin = config["bus"], config["pins"], machine.Pin
    if not bus:  # a framebuf driver that opens its own
        return None
    clock = bus["clock"]
    if bus["type"] == "spi":
        sck, mosi = pin(pins["sck"]), pin(pins["mosi"])
        return machine.SPI(bus["id"], baudrate=clock, polarity=0, phase=0, sck=sck, mosi=mosi)
    options = {"sda": pin(pins["sda"]), "scl": pin(pins["scl"]), "freq": clock}
    if bus["id"] < 0:
        return machine.SoftI2C(**options)
    if clock < _FAST_I2C:
        # The RP2 gives a whole transfer 50 ms, and a frame at 100 kHz takes 92.
        options["timeout"] = 50_000 * (_FAST_I2C // clock + 1)
    return machine.I2C(bus["id"], **options)


def _power_up(machine: "Any", pins: "dict[str, int]") -> None:
    for role, level in (("power", 1), ("power_low", 0)):
        if role in pins:
            machine.Pin(pins[role], machine.Pin.OUT, value=level)
            _clock.sleep_ms(_SUPPLY_SETTLES_MS)
