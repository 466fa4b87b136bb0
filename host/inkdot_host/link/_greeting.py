"""Opening a conversation, whatever state the board is in, and what the board then says of itself."""

import json
import os
from dataclasses import dataclass
from typing import Any

from inkdot_host.errors import LinkError
from inkdot_host.link import _protocol as protocol
from inkdot_host.link._line import Line
from inkdot_host.link._reader import FrameReader

# With a HELLO, less than the smallest window. A few of them complete the longest cut-off frame.
_FILLER = b" " * 220
# Noise to a receiver. MicroPython's line editor completes it, and runs nothing.
_PROBE, _COMPLETED = b" __na\t", b"__name__"
# Thonny leaves a board in its raw REPL, which is silent. Ctrl-B ends that, and runs nothing either.
_SILENT_TRIES, _LEAVE_RAW_REPL = 4, b"\x02"
_START_RECEIVER = b"from inkdot.receiver import Receiver; Receiver().run()\r"
# Longer than two of the board's heartbeats, at the default patience.
_TRIES = 12
# A greeting is long, so one damaged byte in a thousand spoils every second one.
_TRIES_ON_A_BAD_LINE, _IN_GREETING = 60, b'"window"'
# No greeting takes longer, however often the board asks for time.
_LONGEST_SECONDS = 180


@dataclass(frozen=True, kw_only=True)
class NetworkReport:
    """How a board that was flashed with `--wifi` fares."""

    name: str = ""
    address: str = ""
    fault: str = ""  # why it last failed to join
    fetches: bool = False
    insecure: bool = False  # it does not check HTTPS servers
    failure: str = ""  # why a fetch last failed, however long ago
    failures: int = 0  # of the latest fetches, in a row

    @property
    def is_joining(self) -> bool:
        return not (self.address or self.fault or self.failures)


@dataclass(frozen=True, kw_only=True)
class Greeting:
    """A board's answer to HELLO."""

    firmware: str
    micropython: str
    board: str
    window: int
    inflate: int  # the percentage of its size below which a block is quicker deflated
    methods: tuple[str, ...]
    tone: dict[str, Any]
    network: NetworkReport | None = None
    variable_baud: bool = False
    battery_mv: int | None = None
    # Where the display could not be opened, `fault` says why and the rest is unknown.
    fault: str | None = None
    kind: str = "unknown"
    width: int = 0
    height: int = 0
    levels: int = 2
    align: tuple[int, int] = (8, 1)
    holds: bytes = b""
    known: bool = False  # whether it can update a region and leave the rest
    confirmed: bool | None = None  # whether its printer confirmed the last job; None if it is not asked


def greet(line: Line, replies: FrameReader, patience: float) -> Greeting:
    """Say HELLO until it is answered. That also ends whatever an earlier host left unfinished."""
    nonce = bytes(byte | 0x40 for byte in os.urandom(4))  # of bytes that need no escaping
    hello = bytes(protocol.encode(0, protocol.HELLO, bytes([protocol.VERSION]) + nonce))
    pause = patience / _TRIES
    limit = line.now() + max(_LONGEST_SECONDS, patience)
    replies.forget()
    started = False
    for attempt in range(_TRIES_ON_A_BAD_LINE):
        if attempt >= _TRIES and _IN_GREETING not in replies.heard:
            break
        if attempt == _SILENT_TRIES and not replies.heard:
            line.write(_LEAVE_RAW_REPL)
        line.write(_FILLER + _PROBE + b" " + hello if attempt else hello)
        deadline = line.now() + pause
        while reply := replies.next(deadline):
            if reply.kind == protocol.GREETING and reply.payload[1:5] == nonce:
                replies.forget()
                return _parse(line.name, reply.payload[0], reply.payload[5:])
            if reply.kind in (protocol.WAIT, protocol.DONE):  # busy, so more bytes could overflow its buffer
                deadline = min(limit, line.now() + pause + sum(reply.payload[:1]))
        if _COMPLETED in replies.heard and not started:
            started = True
            _start_receiver(line, replies, pause)
        if started and replies.crash:
            break
    raise LinkError(_diagnosis(line.name, replies.heard, replies.crash))


def _start_receiver(line: Line, replies: FrameReader, pause: float) -> None:
    """Start the receiver on a board that is at its prompt, as mpremote and Thonny leave it."""
    replies.forget()
    line.write(b"\x03")  # drops the line that we typed
    replies.next(line.now() + pause)
    if replies.heard.endswith(b">>> "):
        line.write(_START_RECEIVER)
        replies.next(line.now() + pause)


def _diagnosis(name: str, heard: bytes, crash: str) -> str:
    if crash.startswith("ImportError") or "incompatible .mpy" in crash:
        return (
            f"the board on {name} has MicroPython but no working inkdot: {crash}; "
            "install it with `host flash --board NAME`"
        )
    if crash:
        return (
            f"the receiver on {name} failed to start: {crash}; "
            "reset the board, and if it fails again run `host flash --board NAME`"
        )
    if b"waiting for download" in heard or b"invalid header" in heard:
        return (
            f"the ESP32 on {name} is in its boot loader; reset it, and if it has no MicroPython yet, "
            "run `host flash --board NAME --micropython`"
        )
    if _IN_GREETING in heard:
        return f"the line to {name} damages too much; try another cable or USB port"
    what = "something other than inkdot answers" if heard else "nothing answers"
    return (
        f"{what} on {name}; reset the board, or install the firmware with `host flash --board NAME` "
        "(add --forget if it runs a main.py of your own)"
    )


def _known(facts: dict[str, Any], kind: type) -> dict[str, Any]:
    """The facts that are fields of `kind`. Later firmware may say more."""
    return {key: value for key, value in facts.items() if key in kind.__annotations__}


def _parse(name: str, version: int, text: bytes) -> Greeting:
    if version != protocol.VERSION:
        cure = "the board with `host flash`" if version < protocol.VERSION else "inkdot on this computer"
        raise LinkError(
            f"the board on {name} speaks protocol {version} and this host {protocol.VERSION}; update {cure}"
        )
    try:
        facts = _known(json.loads(text), Greeting)
        if "network" in facts:
            facts["network"] = NetworkReport(**_known(facts["network"], NetworkReport))
        facts["methods"] = tuple(facts["methods"].split())
        facts["align"] = tuple(facts.get("align", Greeting.align))
        facts["holds"] = bytes.fromhex(facts.get("holds", ""))
        return Greeting(**facts)
    except (ValueError, KeyError, TypeError, AttributeError):
        raise LinkError(f"the greeting from {name} makes no sense; run `host flash` again") from None
