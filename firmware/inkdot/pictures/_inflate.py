"""A streaming zlib decompressor (RFC 1950 and 1951).

MicroPython's `deflate` would ask for each byte by a call of its own, which costs more than inflating it.
"""

from array import array

from inkdot._platform import TYPE_CHECKING, const, load_native

if TYPE_CHECKING:
    from collections.abc import Iterator

    from inkdot.pictures._reader import ByteSource

kernels = load_native("inkdot.pictures._inflate_viper")

# The slots of the state and the places of the codes, which _inflate_viper.py explains
_POSITION = const(0)
_LIMIT = const(1)
_CODE = const(2)
_STORED = const(3)
_SIZE = const(4)
_SUM = const(5)
_SUM_OF_SUMS = const(6)
_HEAD = const(7)
_LITERALS = const(1)
_DISTANCES = const(305)
_SYMBOLS = const(16)

_STATE_SLOTS = const(10)
_LOOK_AHEAD = const(6)  # bytes that the kernel may read for one symbol
_DEFLATE = const(8)
_HAS_DICTIONARY = const(0x20)
_LENGTHS_ORDER = (16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15)


class Inflater:
    def __init__(self, pieces: "Iterator[bytes]", size: int, source: "ByteSource") -> None:
        """`size` is the most output that will be asked for, which limits the window."""
        self._pieces, self._source = pieces, source
        self._data, self._at_end, self._last_block = b"", False, False
        self._state = state = array("I", [0] * _STATE_SLOTS)
        method, flags = self._bits(8), self._bits(8)
        if method & 0x8F != _DEFLATE or (method << 8 | flags) % 31 or flags & _HAS_DICTIONARY:
            raise self._damaged()
        state[_SIZE], state[_SUM] = min(size, 256 << (method >> 4)), 1
        self._window = bytearray(state[_SIZE])
        self._codes = array("H", bytearray(2 * (_DISTANCES + _SYMBOLS + 32)))

    def _damaged(self) -> Exception:
        return self._source.error("the compressed data is damaged")

    def fill(self, buffer: "bytearray | memoryview", at: int) -> bool:
        """Fill `buffer` from `at` to its end. False if the stream ends first."""
        state, end = self._state, len(buffer)
        while at < end:
            if not (state[_CODE] or state[_STORED]):
                if self._last_block:
                    return False
                self._start_block()
                continue
            self._refill()
            at = kernels.inflate(state, self._codes, self._data, self._window, buffer, at, end)
            if at < 0:
                raise self._damaged()
        return True

    def finish(self) -> None:
        """Pass over any surplus, check the Adler-32, and use up the pieces."""
        state, surplus = self._state, bytearray(64)
        while self.fill(surplus, 0):
            pass
        self._bits(-state[_POSITION] & 7)
        for slot in (_SUM_OF_SUMS, _SUM):
            if self._bits(8) << 8 | self._bits(8) != state[slot]:
                raise self._damaged()
        for _ in self._pieces:
            pass

    def _refill(self) -> None:
        """Put a symbol's bytes ahead of the position, with zeros after the end of the data."""
        state = self._state
        while state[_POSITION] >= state[_LIMIT]:
            if self._at_end:
                raise self._damaged()
            try:
                piece = next(self._pieces)
            except StopIteration:
                piece, self._at_end = bytes(_LOOK_AHEAD), True
            self._data = self._data[state[_POSITION] >> 3 :] + piece
            state[_POSITION] &= 7
            state[_LIMIT] = 8 * max(0, len(self._data) - _LOOK_AHEAD)

    def _bits(self, count: int) -> int:
        """Read up to 17 bits."""
        self._refill()
        data, position = self._data, self._state[_POSITION]
        self._state[_POSITION] = position + count
        at = position >> 3
        return (data[at] | data[at + 1] << 8 | data[at + 2] << 16) >> (position & 7) & ((1 << count) - 1)

    def _start_block(self) -> None:
        state = self._state
        self._last_block, kind = bool(self._bits(1)), self._bits(2)
        if kind == 0:
            self._bits(-state[_POSITION] & 7)
            state[_STORED] = self._bits(16)
            if state[_STORED] ^ self._bits(16) != 0xFFFF:
                raise self._damaged()
            return
        if kind == 1:
            literals, lengths = 288, b"\x08" * 144 + b"\x09" * 112 + b"\x07" * 24 + b"\x08" * 8 + b"\x05" * 32
        elif kind == 2:
            literals = self._bits(5) + 257
            lengths = self._read_lengths(literals + self._bits(5) + 1)
        else:
            raise self._damaged()
        self._build(_LITERALS, lengths[:literals])
        self._build(_DISTANCES, lengths[literals:])
        state[_CODE] = _LITERALS

    def _build(self, code: int, lengths: "bytes | bytearray") -> None:
        if not kernels.build(self._codes, code, lengths, len(lengths)):
            raise self._damaged()

    def _read_lengths(self, count: int) -> bytes:
        """The lengths of a block's codes, which have a code of their own."""
        lengths = bytearray(len(_LENGTHS_ORDER))
        for symbol in _LENGTHS_ORDER[: self._bits(4) + 4]:
            lengths[symbol] = self._bits(3)
        self._build(_LITERALS, lengths)
        # The kernel decodes each symbol into a window of one byte. Its checksum and head are then put back.
        state, decoded, lengths = self._state, bytearray(1), bytearray()
        kept = state[_SUM : _HEAD + 1]
        state[_CODE] = _LITERALS
        while len(lengths) < count:
            self._refill()
            state[_HEAD] = 0
            if kernels.inflate(state, self._codes, self._data, decoded, decoded, 0, 1) < 0:
                raise self._damaged()
            symbol = decoded[0]
            if symbol < 16:
                lengths.append(symbol)
            elif symbol == 16:
                lengths.extend(bytes(lengths[-1:]) * (3 + self._bits(2)))
            else:
                lengths.extend(bytes(3 + self._bits(3) if symbol == 17 else 11 + self._bits(7)))
        if len(lengths) > count:
            raise self._damaged()
        state[_SUM : _HEAD + 1] = kept
        return bytes(lengths)
