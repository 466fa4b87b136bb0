"""Netpbm's PBM and PGM, raw and plain."""

from array import array

from inkdot._port import TYPE_CHECKING, const, native
from inkdot.pictures._reader import Reader

if TYPE_CHECKING:
    from typing import Any

kernels = native("inkdot.pictures._rows_viper")

_PLAIN_CHUNK = const(256)


class Pnm(Reader):
    def __init__(self, file: "Any", name: str) -> None:
        super().__init__(file, name)
        kind = self.take(1, 1)[0] - ord("0")
        if kind not in (1, 2, 4, 5):
            raise self.unsupported("PAM" if kind == 7 else "colour PPM")
        self.set_size(self._number("width"), self._number("height"))
        self._white = white = 0  # PBM
        if kind in (2, 5):
            self._white = white = self._number("maximum grey")
            if not 0 < white < 65536:
                raise self.broken(f"the header gives a maximum grey of {white}")
        self._start: int = file.tell()

        self._plain = kind < 4
        if self._plain:
            if self.length < self._start + self.width * self.height:
                raise self.broken(f"cut off after {self.length} bytes")
            self._raw = bytearray(_PLAIN_CHUNK)
            return
        self._bits = 16 if white > 255 else 8 if white else 1
        row_size = (self.width * self._bits + 7) // 8
        self.require(self._start + row_size * self.height)
        self._raw = bytearray(row_size)
        if not white:
            self._palette = b"\xff\0"
        elif white < 255:
            self._palette = bytes(min(255, (sample * 255 + white // 2) // white) for sample in range(256))

    def _number(self, meaning: str) -> int:
        """The header's next number. The one character or comment after it is consumed too."""
        digits = b""
        while len(digits) < 16:
            character = self.file.read(1)
            if character == b"#":
                while character not in (b"\n", b"\r", b""):
                    character = self.file.read(1)
            if not character:
                raise self.broken("cut off in its header")
            if character.isdigit():
                digits += character
            elif not character.isspace():
                break
            elif digits:
                return int(digits)
        raise self.broken(f"the {meaning} in the header is not a number")

    def read(self, y: int, grey: bytearray) -> None:
        if self._plain:
            self._read_plain(y, grey)
            return
        offset = self._start + y * len(self._raw)
        if self._white == 255:
            self.read_at(offset, grey)
            return
        self.read_at(offset, self._raw)
        if self._bits == 16:
            kernels.from_words(grey, self._raw, self.width, self._white)
        else:
            kernels.from_indices(grey, self._raw, self.width, self._bits, self._palette)

    def _read_plain(self, y: int, grey: bytearray) -> None:
        if y == 0:
            self.file.seek(self._start)
            self._state = array("I", (0, 0, 0, 0))
            self._filled = 0
        state = self._state
        state[1] = 0
        while state[1] < self.width:
            if state[0] == self._filled:
                state[0] = 0
                self._filled = self.file.readinto(self._raw)
            if not self._filled:
                if not state[2]:
                    raise self.broken(f"cut off in row {y + 1} of {self.height}")
                # The last number needs no space after it.
                self._raw[0] = ord(" ")
                self._filled = 1
            if not kernels.from_digits(grey, self._raw, state, self._filled, self.width, self._white):
                raise self.broken(f"row {y + 1} holds something other than samples")
