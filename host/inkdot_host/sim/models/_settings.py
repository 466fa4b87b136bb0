"""The register values that a glass needs, beyond what its chip would accept."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple


class Setting(NamedTuple):
    opcode: int
    meaning: str
    # How the parameters start in the drivers that work: hex, with | between choices and . for any digit.
    values: str
    optional: bool = False  # a driver that works leaves the chip's own value in place


def unmet(settings: Iterable[Setting], sent: Mapping[int, bytes]) -> str | None:
    """What is wrong with the parameters that a driver has sent, or None."""
    for opcode, meaning, values, optional in settings:
        found = sent[opcode].hex(" ").upper() if opcode in sent else None
        if optional if found is None else re.match(values, found):
            continue
        state = "was not sent" if found is None else f"is {found}"
        return f"command {opcode:02X} ({meaning}) {state}, but this panel needs {values.replace('|', ' or ')}"
    return None
