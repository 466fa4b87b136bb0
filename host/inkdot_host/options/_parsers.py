"""Addresses and durations, as people type them."""

import re

from inkdot_host.errors import OptionError

_SECONDS = {"d": 86400, "h": 3600, "m": 60, "s": 1, "ms": 0.001}


def parse_duration(typed: object) -> float | None:
    """The seconds in `90`, `500ms` or `1h30m`, or None. A last bare number has the next unit: `1h30`."""
    text = str(typed).lower().replace(" ", "")
    parts = re.findall(r"([0-9]{1,9}(?:\.[0-9]+)?)(s|ms|min|m|h|d|$)", text)
    if not parts or "".join(map("".join, parts)) != text:
        return None
    seconds, unit = 0.0, "m"
    for number, written in parts:
        if not (unit := written.removesuffix("in") or {"d": "h", "h": "m", "m": "s"}.get(unit, "")):
            return None
        seconds += float(number) * _SECONDS[unit]
    return seconds


def parse_listen(text: str, default_port: int = 0) -> tuple[str, int]:
    """ADDRESS:PORT, or either part. With no address, it is this computer's alone."""
    given = str(text).strip()
    found = re.fullmatch(
        r"(\[[\w:.%]+\]|[\w.-]*)(?::([0-9]{1,5}))?", f":{given}" if given.isdigit() else given
    )
    # A lone word is more likely a slip than a name to look up.
    if not found or int(found[2] or 0) > 65535 or not (found[2] or re.fullmatch(r"[0-9.]+|\[.*", given)):
        raise OptionError(f"--listen {text}: give an address and a port, as in 127.0.0.1:0 for any free one")
    return found[1].strip("[]") or "127.0.0.1", int(found[2] or default_port)
