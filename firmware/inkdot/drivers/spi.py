"""The SPI bus of the OLED and e-paper controllers."""

from inkdot._port import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

    from inkdot.drivers._display import Bytes


class SPIBus:
    """A `machine.SPI` in mode 0, with the chip-select and data/command `Pin`s of one display."""

    def __init__(self, spi: "Any", *, cs: "Any", dc: "Any") -> None:
        cs.init(cs.OUT, value=1)
        dc.init(dc.OUT, value=0)
        self._parts = (spi.write, cs, dc, bytearray(1))

    def send(self, commands: "Bytes", data: "Iterable[Bytes]" = ()) -> None:
        write, cs, dc, _ = self._parts
        try:
            cs(0)
            if commands:
                dc(0)
                write(commands)
            dc(1)
            for piece in data:
                write(piece)
        finally:
            cs(1)

    def command(self, opcode: int, data: "Bytes" = b"") -> None:
        """An e-paper command, whose parameters count as data."""
        byte = self._parts[3]
        byte[0] = opcode
        self.send(byte, (data,) if data else ())
