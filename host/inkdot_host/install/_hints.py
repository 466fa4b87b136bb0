"""Looking for a display that does not answer where its board file says. What is found is only told."""

from typing import Any

from inkdot.drivers import can_pull, driver_class
from inkdot_host.hardware import MCUS
from inkdot_host.install._remote import BoardStore

_OLED_ADDRESSES = (0x3C, 0x3D)
_FAMILIES = {0: "an SSD16xx controller", 1: "a UC81xx controller"}  # by BUSY's level at rest
# Pins that many boards give to their power supply, radio or PSRAM
_RISKY = {
    "rp2040": (23, 24, 25, 29),
    "rp2350": (23, 24, 25, *range(29, 48)),
    "esp32": (16, 17),
    "esp32s2": (26,),
    "esp32s3": range(33, 38),
    "esp32c3": (11,),
}

# Runs on the board. An I2C module has pull-ups, so only pins that something holds high are ever driven.
_PROBES = """
from machine import Pin, SoftI2C
from time import sleep_ms
def level(number, pull):
    pin = Pin(number, Pin.IN, pull)
    sleep_ms(2)
    found = pin.value()
    Pin(number, Pin.IN, None)
    return found
def is_held_high(number):
    try:
        return level(number, Pin.PULL_DOWN)
    except ValueError:
        return False
def oleds(numbers, addresses):
    high, found = [number for number in numbers if is_held_high(number)], []
    for sda, scl in [(sda, scl) for sda in high for scl in high if sda != scl]:
        for address in addresses:
            try:
                SoftI2C(sda=Pin(sda), scl=Pin(scl), freq=100000).writeto(address, b'')
                found.append((sda, scl, address))
            except OSError:
                pass
        Pin(sda, Pin.IN, None), Pin(scl, Pin.IN, None)
    return found
def busy_levels(reset, busy, can_pull):
    Pin(reset, Pin.OUT, value=0)
    sleep_ms(40)
    Pin(reset, Pin.OUT, value=1)
    sleep_ms(50)
    return [level(busy, Pin.PULL_UP), level(busy, Pin.PULL_DOWN)] if can_pull else []
"""


def find_hint(store: BoardStore, config: dict[str, Any]) -> str | None:
    """What the board finds in place of its display, with the cure; or None."""
    if "sda" in config["pins"]:
        return _i2c_hint(store, config)
    if {"busy", "reset"} <= config["pins"].keys() and "display" in config:
        return _epaper_hint(store, config)
    return None


def _i2c_hint(store: BoardStore, config: dict[str, Any]) -> str | None:
    mcu, pins = MCUS[config["mcu"]], config["pins"]
    bus = pins["sda"], pins["scl"]
    barred = {*mcu.inputs, *_RISKY.get(config["mcu"], ()), *pins.values()}
    barred.update(*mcu.taken.values(), *mcu.links.values())
    free = sorted({*mcu.pins} - barred | {*bus})
    hints = []
    for sda, scl, address in store.evaluate(f"oleds({free}, {_OLED_ADDRESSES})", _PROBES):
        cures = [f"flash with --pin sda={sda} --pin scl={scl}"] * ((sda, scl) != bus)
        cures += [f"put `bus.address = {address:#x}` in a board file"] * (address != config["bus"]["address"])
        if cures:
            place = f"{address:#x} with SDA on {sda} and SCL on {scl}"
            hints.append(f"something answers at {place}, so {' and '.join(cures)}")
    return "; ".join(hints) or None


def _epaper_hint(store: BoardStore, config: dict[str, Any]) -> str | None:
    reset, busy = config["pins"]["reset"], config["pins"]["busy"]
    levels = store.evaluate(f"busy_levels({reset}, {busy}, {can_pull(config, 'busy')})", _PROBES)
    if levels == [1, 0]:
        return f"nothing drives BUSY on GPIO {busy}, so check the cable, or name its pin with --pin busy=GPIO"
    when_busy = getattr(driver_class(config["display"]["controller"]), "BUSY_LEVEL", None)
    if levels == [when_busy] * 2:
        return (
            f"BUSY rests {'high' if when_busy else 'low'} after a reset, as on {_FAMILIES[levels[0]]}, "
            "so the panel may be another version; see `host boards`"
        )
    return None
