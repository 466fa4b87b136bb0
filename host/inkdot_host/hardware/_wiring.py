"""The `[bus]` and `[pins]` tables, checked against what the MCU can do."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from inkdot_host.errors import BoardError
from inkdot_host.table import Table, shown, suggestion


@dataclass(frozen=True, kw_only=True)
class Needs:
    """What a display or printer asks of the wiring."""

    buses: tuple[str, ...]
    required: tuple[str, ...] = ()  # besides the bus's own pins; I2C needs no others
    optional: tuple[str, ...] = ()
    clock: int = 4_000_000  # the default, except on I2C
    own_bus: bool = False  # its driver may open the bus itself


@dataclass(frozen=True, kw_only=True)
class _Mcu:
    pins: Collection[int]
    ids: Mapping[str, tuple[int, ...]]  # by bus; the first is the default
    analog: Collection[int]  # those of the ADC that still works while the radio is on
    wakes: Collection[int]  # those that can end its sleep
    fixed: bool = False  # each pin belongs to one bus, as on the RP2 chips
    uart_period: int = 4  # there, TX and RX recur every so many pins
    inputs: Collection[int] = ()
    taken: Mapping[str, Collection[int]] = field(default_factory=dict)
    links: Mapping[str, Collection[int]] = field(default_factory=dict)  # a board uses one of them


_RP2_IDS = {"i2c": (0, 1), "spi": (0, 1), "uart": (0, 1)}
_TWO_EACH = {"i2c": (0, 1), "spi": (1, 2), "uart": (1, 2)}
_ONE_EACH = {"i2c": (0,), "spi": (1,), "uart": (1,)}
_FLASH, _REPL = "the flash memory", "the link to the host"
MCUS = {
    "rp2040": _Mcu(pins=range(30), ids=_RP2_IDS, analog=range(26, 30), wakes=range(30), fixed=True),
    "rp2350": _Mcu(
        pins=range(48),
        ids=_RP2_IDS,
        analog=(*range(26, 30), *range(40, 48)),
        wakes=range(48),
        fixed=True,
        uart_period=2,
    ),
    "esp32": _Mcu(
        pins={*range(24), 25, 26, 27, *range(32, 40)},
        ids=_TWO_EACH,
        analog=range(32, 40),
        wakes=(0, 2, 4, *range(12, 16), 25, 26, 27, *range(32, 40)),
        inputs=range(34, 40),
        taken={_FLASH: range(6, 12), _REPL: (1, 3)},
    ),
    "esp32s2": _Mcu(
        pins={*range(22), *range(26, 47)},
        ids=_TWO_EACH | {"uart": (1,)},
        analog=range(1, 11),
        wakes=range(22),
        inputs=(46,),
        taken={_FLASH: range(27, 33), _REPL: (19, 20)},
    ),
    "esp32s3": _Mcu(
        pins={*range(22), *range(26, 49)},
        ids=_TWO_EACH,
        analog=range(1, 11),
        wakes=range(22),
        taken={_FLASH: range(26, 33)},
        links={"USB": (19, 20), "UART0": (43, 44)},
    ),
    "esp32c3": _Mcu(
        pins=range(22),
        ids=_ONE_EACH,
        analog=range(5),
        wakes=range(6),
        taken={_FLASH: range(12, 18)},
        links={"USB": (18, 19), "UART0": (20, 21)},
    ),
    "esp32c6": _Mcu(
        pins=range(31),
        ids=_ONE_EACH,
        analog=range(7),
        wakes=range(8),
        taken={_FLASH: range(24, 31)},
        links={"USB": (12, 13), "UART0": (16, 17)},
    ),
}

_BUS_PINS = {"i2c": ("sda", "scl"), "spi": ("sck", "mosi"), "uart": ("tx",)}
_INPUTS = ("busy", "rx", "wake")
_SOFTWARE = -1
_LINKS = ("usb", "uart0")

# The RP2's pins repeat in groups of four: a role's places in a group, and the bus of each group.
_RP2_SPI, _RP2_UART = (0, 0, 1, 1), (0, 1, 1, 0)
_RP2_ROLES = {"sck": (2, _RP2_SPI), "mosi": (3, _RP2_SPI), "tx": (0, _RP2_UART), "rx": (1, _RP2_UART)}


class _Pins(Table):
    """The file's pins under the caller's. A complaint names whichever gave the number."""

    def __init__(self, table: Table, overrides: Mapping[str, int]) -> None:
        self.overrides = {role.strip().lower(): number for role, number in overrides.items()}
        given = {role: pin for role, pin in table.values.items() if role not in self.overrides}
        super().__init__(given | self.overrides, table.where, "pins")

    def error(self, key: str, fault: str) -> BoardError:
        if key in self.overrides:
            return BoardError(f"{self.where}: pins.{key} (from --pin) {fault}")
        return super().error(key, fault)


def read_wiring(
    top: Table, mcu: str, needs: Needs, overrides: Mapping[str, int]
) -> tuple[dict[str, Any], dict[str, int], list[str]]:
    """The bus, the GPIO of each role, and warnings about pins that the link may need."""
    table, pins = top.table("bus"), _Pins(top.table("pins"), overrides)
    link = top.choice("link", _LINKS) if "link" in top else None
    if needs.own_bus and not table.values:
        return {}, *_read_pins(pins, mcu, link, (), needs.optional)
    kind = table.choice("type", needs.buses, needs.buses[0] if len(needs.buses) == 1 else None)
    table.allow(("type", "id", "clock", "address") if kind == "i2c" else ("type", "id", "clock"))
    required = _BUS_PINS[kind] + (() if kind == "i2c" else needs.required)
    numbers, warnings = _read_pins(pins, mcu, link, required, needs.optional)
    if kind == "uart" and mcu.startswith("esp32") and "rx" not in numbers:
        # Its default is a line of the flash memory on some chips.
        raise pins.error("rx", "is missing; an ESP32's UART always takes a pin, so name a free one")

    bus: dict[str, Any] = {"type": kind, "id": _bus_id(table, pins, mcu, kind)}
    if kind == "i2c":
        bus["clock"] = table.integer("clock", 10_000, 1_000_000, 400_000)
        if table.values.get("address") in (0x78, 0x7A):  # as printed on many modules
            raise table.error(
                "address", f"includes the read/write bit; give {table.values['address'] >> 1:#x}"
            )
        bus["address"] = table.integer("address", 0x08, 0x77, 0x3C)
    elif kind == "spi":
        bus["clock"] = table.integer("clock", 100_000, 80_000_000, needs.clock)
    else:
        bus["clock"] = table.integer("clock", 1200, 1_000_000, needs.clock)
    return bus, numbers, warnings


def _read_pins(
    pins: _Pins, name: str, link: str | None, required: tuple[str, ...], optional: tuple[str, ...]
) -> tuple[dict[str, int], list[str]]:
    mcu = MCUS[name]
    roles = tuple(dict.fromkeys((*required, *optional, "power", "power_low", "wake")))
    for role in pins.overrides:
        if role not in roles:
            fault = f"--pin names {shown(role)}, which this board has no use for"
            raise BoardError(f"{pins.where}: {fault}; {suggestion(role, roles)}")
    pins.allow(roles)
    users: dict[int, str] = {}
    warnings = []
    for role in dict.fromkeys((*pins.values, *required)):
        pin = check_gpio(pins, role, name)
        if role == "wake" and pin not in mcu.wakes:
            choices = ", ".join(map(str, mcu.wakes))
            raise pins.error(role, f"is {pin}, which cannot wake the {name}; choose from {choices}")
        for port, taken in mcu.links.items():
            if pin in taken and link in (None, port.lower()):
                fault = f"is {pin}, a pin of the {name}'s {port}"
                warnings.append(
                    str(pins.error(role, f"{fault}; if the host is plugged in there, choose another"))
                )
        if pin in users:
            raise pins.error(role, f"is {pin}, and so is pins.{users[pin]}; give each a pin of its own")
        users[pin] = role
    return {role: pins.values[role] for role in roles if role in pins}, warnings


def check_gpio(pins: Table, role: str, name: str) -> int:
    """The GPIO of a role, which the MCU `name` must have free for it."""
    mcu = MCUS[name]
    pin = pins.integer(role, 0, max(mcu.pins))
    if pin not in mcu.pins:
        raise pins.error(role, f"is {pin}, but the {name} has no such GPIO; choose another")
    if pin in mcu.inputs and role not in _INPUTS:
        raise pins.error(role, f"is {pin}, which is only an input on the {name}; choose another")
    for purpose, taken in mcu.taken.items():
        if pin in taken:
            raise pins.error(role, f"is {pin}, which the {name} needs for {purpose}; choose another")
    return pin


def _bus_id(table: Table, pins: _Pins, name: str, kind: str) -> int:
    mcu = MCUS[name]
    ids = mcu.ids[kind] + ((_SOFTWARE,) if kind == "i2c" else ())
    chosen = table.among("id", ids, ids[0])
    if not mcu.fixed or chosen == _SOFTWARE:
        return chosen

    roles = [role for role in pins.values if role in (*_BUS_PINS[kind], "rx")]
    found = [_rp2_bus(mcu, role, pins.values[role]) for role in roles]
    # The pins imply the bus, so an id binds only the pins that were written down with it.
    stated = "id" in table and not any(role in pins.overrides for role in roles)
    wanted = chosen if stated else found[0]
    for role, bus in zip(roles, found, strict=True):
        if bus is None or bus != wanted:
            if kind == "i2c" and not stated:
                return _SOFTWARE
            fits = [
                pin
                for pin in mcu.pins
                if (its := _rp2_bus(mcu, role, pin)) is not None and wanted in (its, None)
            ]
            which = kind.upper() + ("" if wanted is None else f" {wanted}")
            raise pins.error(
                role,
                f"is {pins.values[role]}, which cannot be {role.upper()} of {which} on the {name}; "
                f"choose from {', '.join(map(str, fits))}",
            )
    assert wanted is not None
    return wanted


def _rp2_bus(mcu: _Mcu, role: str, pin: int) -> int | None:
    """The number of the bus for which the pin can take that role."""
    if role in ("sda", "scl"):
        return pin // 2 % 2 if pin % 2 == (role == "scl") else None
    place, buses = _RP2_ROLES[role]
    period = mcu.uart_period if role in ("tx", "rx") else 4
    return buses[pin // 4 % 4] if pin % period == place else None
