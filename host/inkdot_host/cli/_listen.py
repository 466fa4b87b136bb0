"""The flag --listen."""

import re

from inkdot_host.errors import OptionError


def parse_listen(text: str) -> tuple[str, int]:
    """With no address, it is this computer's alone."""
    found = re.fullmatch(r"(?:([^\s:]*):)?([0-9]{1,5})", text.strip())
    if not found or int(found[2]) > 65535:
        raise OptionError(f"--listen {text}: give an address and a port, as in 127.0.0.1:0 for any free one")
    return found[1] or "127.0.0.1", int(found[2])
