"""Encoding and decoding of frames, for both ends of the link."""

from binascii import crc32
from builtins import bytearray, len
from struct import pack, pack_into

from inkdot._platform import TYPE_CHECKING, const, load_native
from inkdot.receiver.protocol import DONE, HEADER_SIZE, START

if TYPE_CHECKING:
    from collections.abc import Callable

_ZERO = const(0x30)  # of the length's two digits, which have six bits each
_CRC_RESIDUE = const(0x2144DF1C)  # the CRC-32 of anything that ends in its own CRC-32
_MIN_BODY = const(6)  # number, kind and checksum

_framing = load_native("inkdot.receiver._framing_viper", thumb="inkdot.receiver._framing_thumb")


def encode(number: int, kind: int, payload: bytes = b"") -> bytearray:
    body = pack("BB", number, kind) + payload
    body += pack("<I", crc32(body))
    size = len(body)
    wire = bytearray(HEADER_SIZE + 2 * size)
    length = _framing.escape(body, size, wire, HEADER_SIZE)
    wire[0], wire[1], wire[2] = START, _ZERO + (length >> 6), _ZERO + (length & 63)
    return wire[: HEADER_SIZE + length]


def done_encoder() -> "Callable[[int], bytearray]":
    """A quicker `encode(number, DONE)`, the answer to nearly every frame. It reuses its buffers."""
    body, wire = bytearray((0, DONE, 0, 0, 0, 0)), encode(0, DONE) + bytes(_MIN_BODY)
    checked, escape = memoryview(body)[:2], _framing.escape

    def encode_done(number: int) -> bytearray:
        body[0] = number
        pack_into("<I", body, 2, crc32(checked))
        length = escape(body, _MIN_BODY, wire, HEADER_SIZE)
        wire[2] = _ZERO + length
        return wire[: HEADER_SIZE + length]

    return encode_done


def body_length(digits: "bytes | memoryview") -> int:
    """What a header's two digits say, or 0 if no frame can have them."""
    high, low = digits[0] - _ZERO, digits[1] - _ZERO
    length = high << 6 | low
    return 0 if (high | low) >> 6 or length < _MIN_BODY else length


def decode(body: memoryview) -> "memoryview | None":
    """Number, kind and payload, unescaped in place; None if the body is damaged."""
    length = _framing.unescape(body, len(body))
    if length < _MIN_BODY or crc32(body[:length]) != _CRC_RESIDUE:
        return None
    return body[: length - 4]
