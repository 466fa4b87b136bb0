"""The link's frames, for both ends. docs/protocol.md is the specification."""

from binascii import crc32
from struct import pack, pack_into

from inkdot._port import const, native

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

_HEADER = const(3)
_ZERO = const(0x30)
_SHORTEST = const(6)  # number, kind and checksum
_DONE = const(0x64)
_INTACT = const(0x2144DF1C)  # the CRC-32 of anything that ends in its own CRC-32

framing = native("inkdot.receiver._framing_viper", thumb="inkdot.receiver._framing_thumb")


def encode(number: int, kind: int, payload: bytes = b"") -> memoryview:
    body = bytes((number, kind)) + payload
    body += pack("<I", crc32(body))
    wire = bytearray(_HEADER + 2 * len(body))
    return memoryview(wire)[: framing.seal(body, len(body), wire)]


def confirmer() -> "Callable[[int], memoryview]":
    """What encodes DONE, the answer to nearly every frame, in a third of the time that `encode` takes."""
    body = bytearray((0, _DONE, 0, 0, 0, 0))
    checked, wire = memoryview(body)[:2], memoryview(bytearray(_HEADER + 2 * _SHORTEST))

    def encode(number: int) -> memoryview:
        body[0] = number
        pack_into("<I", body, 2, crc32(checked))
        return wire[: framing.seal(body, _SHORTEST, wire)]

    return encode


def body_length(header: "bytes | memoryview") -> int:
    """What a header's two digits say, or 0 if no frame can have them."""
    high, low = header[0] - _ZERO, header[1] - _ZERO
    return 0 if (high | low) >> 6 or (not high and low < _SHORTEST) else high << 6 | low


def decode(body: memoryview) -> "memoryview | None":
    """Number, kind and payload, unescaped in place; None if the body is damaged."""
    length = framing.unescape(body, len(body))
    if length < _SHORTEST or crc32(body[:length]) != _INTACT:
        return None
    return body[: length - 4]
