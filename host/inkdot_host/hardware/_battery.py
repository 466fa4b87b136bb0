"""The `[battery]` table: the divider through which a board measures its battery."""

from collections.abc import Mapping

from inkdot_host.hardware._wiring import MCUS, check_gpio
from inkdot_host.table import Table


def read_battery(table: Table, mcu: str, wired: Mapping[str, int]) -> dict[str, int]:
    """What the firmware needs of it. `wired` has the board's other pins."""
    table.allow(("pin", "enable", "multiplier"))
    battery = {"pin": table.among("pin", MCUS[mcu].analog)}
    if "enable" in table:
        battery["enable"] = check_gpio(table, "enable", mcu)
    users = {pin: f"pins.{role}" for role, pin in wired.items()}
    for key, pin in battery.items():
        if pin in users:
            raise table.error(key, f"is {pin}, and so is {users[pin]}; give each a pin of its own")
        users[pin] = f"battery.{key}"
    return battery | {"per_mille": round(1000 * table.number("multiplier", 1, 100))}
