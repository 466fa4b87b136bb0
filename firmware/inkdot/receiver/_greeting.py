"""The greeting: the board's reply to Hello, which describes it to the host."""

import json
import sys
from binascii import hexlify

import inkdot
from inkdot._method_names import METHODS
from inkdot._platform import MICROPYTHON, TYPE_CHECKING
from inkdot.receiver import protocol
from inkdot.receiver._transfer import CAN_INFLATE

if TYPE_CHECKING:
    from typing import Any

    from inkdot.receiver.link import Link


def greeting(
    hello: memoryview, link: "Link", config: "dict[str, Any]", device: "Any", token: bytes, fault: bytes
) -> bytes:
    """The payload that answers `hello`. Where there is no `device`, `fault` says why."""
    version = ".".join([str(part) for part in sys.implementation.version[:3]])
    info = {
        "firmware": inkdot.__version__,
        "micropython": version if MICROPYTHON else "(simulated)",
        "board": config.get("name", ""),
        "window": link.window,
        "inflate": link.inflate if CAN_INFLATE else 0,
        "methods": " ".join(METHODS),
        "tone": config.get("tone", {}),
    }
    if link.variable_baud:
        info["variable_baud"] = True
    if "battery" in config:
        try:
            from inkdot._battery import millivolts

            info["battery_mv"] = millivolts(config)
        except Exception:
            pass  # pictures do not depend on it
    if link.session.network:
        info["network"] = link.session.network
    if device is None:
        info["fault"] = fault.decode()
    else:
        for name in ("kind", "width", "height", "levels", "align"):
            info[name] = getattr(device, name)
        info["holds"] = hexlify(token).decode()
        # Opening has cleared an OLED or LCD, which is what an update makes of a picture that is not known.
        info["known"] = device.known or (not device.updates and device.kind in ("oled", "lcd"))
        if config.get("printer", {}).get("status"):
            info["confirmed"] = device.confirmed
    return bytes((protocol.VERSION,)) + hello[1:5] + json.dumps(info).encode()
