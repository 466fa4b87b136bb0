"""The link's frames and messages, for both ends. docs/protocol.md is the specification."""

from binascii import crc32
from struct import pack, pack_into

from inkdot import _thumb
from inkdot._port import const
from inkdot._viper import framing

VERSION = const(1)

START = const(0x23)  # "#", so that a frame which reaches a REPL is a comment
HEADER = const(3)  # START and two digits of length
OVERHEAD = const(9)  # header, number, kind and checksum, before escaping
MESSAGE_LIMIT = const(1024)
WINDOW_BITS = const(10)  # of the DEFLATE streams

# Host to board
HELLO = const(0x48)
MORE = const(0x4D)
BEGIN = const(0x42)
CHANGE = const(0x55)
ROWS = const(0x52)
DEFLATED = const(0x5A)
END = const(0x45)
SLEEP = const(0x53)
CONTRAST = const(0x43)

# Board to host
GREETING = const(0x67)
DONE = const(0x64)
AGAIN = const(0x61)
WAIT = const(0x77)
FAILED = const(0x66)
LOST = const(0x6C)

BEGIN_FORMAT = "<HHHIBB"  # x, y, width, height, refresh, levels
BEGIN_SIZE = const(12)
TOKEN_SIZE = const(6)
REFRESHES = ("auto", "full", "fast", "partial")

_INTACT = const(0x2144DF1C)  # the CRC-32 of anything that ends in its own CRC-32

body_length = framing.body_length
_unescape = (_thumb.load("framing") or framing).unescape


def encode(number: int, kind: int, payload: bytes = b"") -> memoryview:
    body = bytes((number, kind)) + payload
    body += pack("<I", crc32(body))
    wire = bytearray(HEADER + 2 * len(body))
    return memoryview(wire)[: framing.seal(body, len(body), wire)]


def decode(body: memoryview) -> "memoryview | None":
    """Number, kind and payload, unescaped in place; None if the body is damaged."""
    length = _unescape(body, len(body))
    if length < OVERHEAD - HEADER or crc32(body[:length]) != _INTACT:
        return None
    return body[: length - 4]


class Confirmations:
    """Encodes DONE, which answers nearly every frame, in a third of the time that `encode` takes."""

    def __init__(self) -> None:
        self._body = bytearray((0, DONE, 0, 0, 0, 0))
        self._checked = memoryview(self._body)[:2]
        self._wire = memoryview(bytearray(HEADER + 12))

    def encode(self, number: int) -> memoryview:
        self._body[0] = number
        pack_into("<I", self._body, 2, crc32(self._checked))
        return self._wire[: framing.seal(self._body, 6, self._wire)]
