"""What OLED and LCD controllers share: RAM in pages of eight lines, and parameters sent as commands."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from typing import ClassVar

from PIL import Image

from inkdot_host.sim.models._chip import Chip


class Paged(Chip):
    """`registers` holds each setting under its opcode."""

    _COLUMNS = 128
    _PAGES = 8
    _COMMANDS: ClassVar[Mapping[int, int]]  # opcode: number of parameters
    registers: dict[int, int]

    @abstractmethod
    def _execute(self, opcode: int, parameters: list[int]) -> None: ...

    def _power_up(self) -> None:
        self._ram = bytearray(self._random.randbytes(self._COLUMNS * self._PAGES))
        self._hardware_reset()

    def _hardware_reset(self) -> None:
        self._command = bytearray()  # survives CS edges and I2C stops, as drivers rely on
        self._page = self._column = 0
        self._sent = {}

    def _receive(self, data: bytes) -> None:
        self._take(data, self._driven("dc"))

    def _take(self, data: bytes, is_data: int) -> None:
        if not is_data:
            for byte in data:
                self._parse(byte)
        elif data:
            if self._command:
                self._reject(
                    f"RAM data came while command {self._command[0]:02X} awaits a parameter; "
                    "parameters are sent as commands"
                )
            self._store(data)

    def _parse(self, byte: int) -> None:
        if not self._command and byte not in self._COMMANDS:
            self._reject(f"{byte:02X} is not a command of this chip")
        self._command.append(byte)
        if len(self._command) > self._COMMANDS[self._command[0]]:
            opcode, *parameters = self._command
            self._command.clear()
            self._sent[opcode] = bytes(parameters)
            self._execute(opcode, parameters)

    def _set_column_nibble(self, opcode: int) -> None:
        """Commands 00 to 0F set the low half of the column, and 10 to 1F the high half."""
        if opcode < 0x10:
            self._column = self._column & 0xF0 | opcode
        else:
            self._column = self._column & 0x0F | (opcode & 0x0F) << 4

    def _store(self, data: bytes) -> None:
        """Page mode. What follows the last column differs between chips, so no driver may rely on it."""
        if self._column + len(data) > self._COLUMNS:
            self._reject(
                f"{len(data)} bytes from column {self._column} run past the last column, "
                f"{self._COLUMNS - 1}; in page mode the page does not advance"
            )
        at = self._page * self._COLUMNS + self._column
        self._ram[at : at + len(data)] = data
        self._column += len(data)

    def _by_column(self, inverse: bool) -> Image.Image:
        """The RAM as an image with one row for each column. A set bit is white, unless `inverse`."""
        columns = b"".join(self._ram[column :: self._COLUMNS] for column in range(self._COLUMNS))
        size = (self._PAGES * 8, self._COLUMNS)
        return Image.frombytes("1", size, columns, "raw", "1;IR" if inverse else "1;R")

    def _across(self, columns: Image.Image, reverse: bool) -> Image.Image:
        """The lines of RAM, as wide as the glass, from an image with one row for each column."""
        order = [(self.facts.column_offset + x) % self._COLUMNS for x in range(self.facts.width)]
        if reverse:
            order = [self._COLUMNS - 1 - column for column in order]
        return pick_rows(columns, order).transpose(Image.Transpose.TRANSPOSE)


def pick_rows(image: Image.Image, rows: Sequence[int | None]) -> Image.Image:
    """The given rows of a 1-bit image, with an unlit row for each None."""
    stride, packed = (image.width + 7) // 8, image.tobytes()
    picked = (bytes(stride) if row is None else packed[row * stride : (row + 1) * stride] for row in rows)
    return Image.frombytes("1", (image.width, len(rows)), b"".join(picked))
