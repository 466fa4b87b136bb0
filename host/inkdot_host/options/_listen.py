"""Where a server listens."""

import re

from inkdot_host.errors import OptionError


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
