"""Opening the receiver's device, and telling a host about it. In RAM only while it does so."""

import json
import sys
from binascii import hexlify

import inkdot
from inkdot._port import ON_BOARD, borrow, const
from inkdot.receiver._transfer import CAN_INFLATE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from inkdot.receiver import Receiver

_VERSION = const(1)
_GREETING = const(0x67)
_WAIT = const(0x77)
_OPENING_SILENCE = const(b"\x14")  # seconds to announce, as no heartbeat can be sent meanwhile


def open_display(receiver: "Receiver") -> None:
    try:
        config = borrow("inkdot.configuration").read()
        receiver._about = json.dumps({"board": config.get("name", ""), "tone": config.get("tone", {})})
        receiver._foreign = config.get("display", {}).get("controller") == "framebuf"
        receiver._device = inkdot.open_display(config)
    except Exception as error:
        receiver._fail(error)


def greet(receiver: "Receiver", frame: memoryview) -> None:
    if not receiver._device:
        receiver._reply(_WAIT, _OPENING_SILENCE)
        open_display(receiver)
    version = ".".join([str(part) for part in sys.implementation.version[:3]])
    facts = {
        "firmware": inkdot.__version__,
        "micropython": version if ON_BOARD else "(simulated)",
        "board": "",
        "window": receiver._window,
        # On USB, inflating takes longer than reading unless it saves a third.
        "inflate": (66 if receiver._window > 256 else 100) if CAN_INFLATE else 0,
        "methods": " ".join(borrow("inkdot.dither._methods").METHODS),
        "tone": {},
    }
    if receiver._about:
        facts.update(json.loads(receiver._about))
    hello = frame[2:]
    if receiver._device:
        for name in ("kind", "width", "height", "levels", "align"):
            facts[name] = getattr(receiver._device, name)
        facts["holds"] = hexlify(receiver._held()).decode()
        if hello and hello[0] == _VERSION:
            receiver._refusal = None
    elif receiver._refusal:
        facts["fault"] = receiver._refusal[1].decode()
    receiver._next = 0
    receiver._reply(_GREETING, bytes((_VERSION,)) + hello[1:5] + json.dumps(facts).encode())
