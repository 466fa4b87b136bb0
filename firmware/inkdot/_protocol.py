"""The link's frames and messages, for both ends. docs/protocol.md is the specification."""

import struct
from binascii import crc32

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

_ZERO = const(0x30)
_INTACT = const(0x2144DF1C)  # the CRC-32 of anything that ends in its own CRC-32


def encode(number: int, kind: int, payload: bytes = b"") -> memoryview:
    body = bytes((number, kind)) + payload
    body += struct.pack("<I", crc32(body))
    wire = bytearray(HEADER + 2 * len(body))
    end = framing.escape(body, len(body), wire, HEADER)
    wire[0] = START
    wire[1] = _ZERO + ((end - HEADER) >> 6)
    wire[2] = _ZERO + ((end - HEADER) & 63)
    return memoryview(wire)[:end]


def body_length(high: int, low: int) -> int:
    """What the header's two digits say, or 0 if no frame can have them."""
    high -= _ZERO
    low -= _ZERO
    length = high << 6 | low
    return length if 0 <= high < 64 and 0 <= low < 64 and length >= OVERHEAD - HEADER else 0


def decode(body: memoryview) -> "memoryview | None":
    """Number, kind and payload, unescaped in place; None if the body is damaged."""
    length = framing.unescape(body, len(body))
    if length < OVERHEAD - HEADER or crc32(body[:length]) != _INTACT:
        return None
    return body[: length - 4]
