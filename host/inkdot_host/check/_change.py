"""A way for the card to look wrong, and the changes to a board file that may cure it."""

import json
from collections.abc import Mapping
from dataclasses import dataclass

_IN_HEX = ("display.com_wiring", "bus.address")


@dataclass(frozen=True)
class Change:
    when: str  # what speaks for this change among those of its fault
    values: Mapping[str, object]  # by dotted key, such as "display.rotate"

    def toml(self) -> list[str]:
        """With dotted keys the lines need no table's heading, so any of them can go in one file."""
        return [
            f"{key} = {f'0x{value:02X}' if key in _IN_HEX else json.dumps(value)}"
            for key, value in self.values.items()
        ]


@dataclass(frozen=True, kw_only=True)
class Fault:
    name: str
    sign: str
    changes: tuple[Change, ...]
    note: str  # what to try besides


def display(when: str, **values: object) -> Change:
    return Change(when, {f"display.{key}": value for key, value in values.items()})
