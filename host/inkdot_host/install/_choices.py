"""`choices.json`: what `--all` and `--program` have added to a board, so that flashing again keeps it."""

import json
from dataclasses import asdict, dataclass

from inkdot_host.install._contents import PACKAGE

CHOICES = f"{PACKAGE}/choices.json"
_FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class Choices:
    everything: bool = False
    program: tuple[str, ...] = ()  # the paths of its files
    imports: tuple[str, ...] = ()  # the firmware's modules that it names, which a compiled file cannot tell

    def encode(self) -> bytes:
        return json.dumps({"format": _FORMAT} | asdict(self)).encode()


def decode(data: bytes) -> Choices:
    """The choices in a board's file. Damaged ones count as none."""
    try:
        found = json.loads(data)
        program, imports = (tuple(map(str, found[key])) for key in ("program", "imports"))
        return Choices(everything=found["everything"] is True, program=program, imports=imports)
    except (ValueError, KeyError, TypeError, RecursionError):
        return Choices()
