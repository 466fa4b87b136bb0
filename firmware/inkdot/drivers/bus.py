"""The buses of the display controllers. To a driver each is one call: commands, then data."""

from inkdot._port import TYPE_CHECKING
from inkdot.errors import DeviceError

if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from inkdot.drivers._display import Bytes

_ALL_COMMANDS = b"\x00"
_ALL_DATA = b"\x40"


class SPIBus:
    """A `machine.SPI` in mode 0, with the chip-select and data/command `Pin`s of one display."""

    def __init__(self, spi: "Any", *, cs: "Any", dc: "Any") -> None:
        cs.init(cs.OUT, value=1)
        dc.init(dc.OUT, value=0)
        self._parts = (spi.write, cs, dc)

    def send(self, commands: "Bytes", data: "Sequence[Bytes]" = ()) -> None:
        write, cs, dc = self._parts
        dc(0)
        try:
            cs(0)
            write(commands)
            dc(1)
            for piece in data:
                write(piece)
        finally:
            cs(1)


class I2CBus:
    """A `machine.I2C` or `SoftI2C`, with the address of one display."""

    def __init__(self, i2c: "Any", address: int = 0x3C) -> None:
        self._i2c = i2c
        self._address = address

    def send(self, commands: "Bytes", data: "Sequence[Bytes]" = ()) -> None:
        try:
            self._i2c.writevto(self._address, (_ALL_COMMANDS, commands))
            if data:
                pieces: list[Bytes] = [_ALL_DATA]
                pieces.extend(data)
                self._i2c.writevto(self._address, pieces)
        except OSError:
            try:
                others = ", ".join([hex(address) for address in self._i2c.scan()])
            except OSError:
                others = ""
            raise DeviceError(
                f"no display answers at I2C address {hex(self._address)} (found: {others or 'nothing'}); "
                + "check the address, the power, the reset pin, and that SDA and SCL are not swapped"
            )
