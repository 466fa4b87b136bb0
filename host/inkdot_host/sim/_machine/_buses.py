"""I2C and SPI, in hardware and bit-banged. The device gets the bytes first; then their time passes."""

from collections.abc import Iterable, Mapping
from typing import Any, NoReturn

from inkdot_host.sim._clock import SECOND
from inkdot_host.sim._machine._mcu import SimulatedMcu
from inkdot_host.sim._machine._mcu_specs import EIO, ENODEV
from inkdot_host.sim._machine._pin import Pin

_MAX_SOFT_RATE = 500_000  # bit-banging waits whole microseconds between edges

Buffer = bytes | bytearray | memoryview


def as_bytes(data: Buffer | str) -> bytes:
    """A buffer's bytes. Like MicroPython, it refuses the lists and numbers that `bytes` would take."""
    if isinstance(data, str):
        return data.encode()
    return bytes(data) if hasattr(data, "__bytes__") else memoryview(data).tobytes()


def resolve_pins(
    mcu: SimulatedMcu, bus: int, given: Mapping[str, Any], defaults: Iterable[int | None]
) -> dict[str, int | None]:
    """The pin for each signal of a hardware bus. One that is left out gets the bus's default."""
    pins: dict[str, int | None] = {}
    for (role, pin), default in zip(given.items(), defaults, strict=True):
        if pin is ... or (pin is None and mcu.spec.rp2):
            pins[role] = default
        elif pin is None:
            pins[role] = None
        else:
            pins[role] = number = mcu.number(pin)
            mcu.spec.check_route(role.upper(), bus, number)
    return pins


def _on_mcu(soft: type, hard: type) -> type:
    """The bit-banged class, with the MCU and the constants of the hardware's."""
    return type(soft.__name__, (soft,), dict(vars(hard)))


class _I2C:
    _mcu: SimulatedMcu
    _bus: object
    _rate: int
    _nack_errno = ENODEV

    def __repr__(self) -> str:
        pins = (f"{role}={pin}" for role, pin in self._mcu.pins_of(self._bus, "scl", "sda").items())
        return f"{type(self).__name__}(freq={self._rate}, {', '.join(pins)})"

    def scan(self) -> list[int]:
        return [address for address in range(0x08, 0x78) if self._transfer(address, b"")]

    def writeto(self, addr: int, buf: Buffer, stop: bool = True, /) -> int:
        data = as_bytes(buf)
        if not self._transfer(addr, data):
            name = "EIO" if self._nack_errno == EIO else "ENODEV"
            raise OSError(self._nack_errno, name + self._mcu.surroundings.no_answer(addr))
        return len(data)

    def writevto(self, addr: int, vector: Iterable[Buffer], stop: bool = True, /) -> int:
        return self.writeto(addr, b"".join(map(as_bytes, vector)))

    def writeto_mem(self, addr: int, memaddr: int, buf: Buffer, *, addrsize: int = 8) -> None:
        self.writevto(addr, (memaddr.to_bytes(addrsize // 8), buf))

    def _read(self, addr: int, *arguments: object, **options: object) -> NoReturn:
        self.writeto(addr, b"")
        raise NotImplementedError("reading from the display is not simulated; leave it out")

    readfrom = readfrom_into = readfrom_mem = readfrom_mem_into = _read

    def _transfer(self, address: int, data: bytes) -> bool:
        mcu = self._mcu
        wired = mcu.reaches_device(self._bus, "sda", "scl")
        acked = wired and mcu.model.i2c_write(address, data, rate=self._rate)
        # Start and stop, and nine clocks for the address and for each byte.
        clocks = 2 + 9 * (1 + len(data) if acked else 1)
        mcu.clock.advance(clocks * SECOND // self._rate)
        return bool(acked)


class I2C(_I2C):
    def __new__(cls, *arguments: Any, **options: Any) -> Any:
        """On an ESP32, bus -1 is the older way to ask for `SoftI2C`."""
        if arguments[:1] == (-1,) and not cls._mcu.spec.rp2:
            return _on_mcu(SoftI2C, cls)(*arguments[1:], **options)
        return super().__new__(cls)

    def __init__(
        self, id: int = 0, *, scl: Any = ..., sda: Any = ..., freq: int = 400_000, timeout: int = 50_000
    ) -> None:
        mcu = self._mcu
        if id not in mcu.spec.i2c:
            raise ValueError(f"I2C({id}) doesn't exist")
        self._bus, self._rate = ("i2c", id), freq
        self._nack_errno = EIO if mcu.spec.rp2 else ENODEV
        mcu.claim(self._bus, resolve_pins(mcu, id, {"sda": sda, "scl": scl}, mcu.spec.i2c[id]))


class SoftI2C(_I2C):
    """Bit-banged I2C. Only it has `start`, `write` and `stop`, from which older drivers build a transfer."""

    def __init__(self, scl: Pin, sda: Pin, *, freq: int = 400_000, timeout: int = 50_000) -> None:
        mcu = self._mcu
        self._bus, self._rate = self, min(freq, _MAX_SOFT_RATE)
        self._started = bytearray()
        mcu.claim(self, {"sda": mcu.number(sda), "scl": mcu.number(scl)})

    def start(self) -> None:
        self.stop()

    def write(self, buf: Buffer, /) -> int:
        self._started += as_bytes(buf)
        return len(buf)

    def stop(self) -> None:
        data, self._started = bytes(self._started), bytearray()
        if data:
            self._transfer(data[0] >> 1, data[1:])


class _SPI:
    MSB: int
    LSB: int
    _mcu: SimulatedMcu
    _bus: object
    _rate = _MAX_SOFT_RATE
    _polarity = _phase = 0
    _lsb_first = False

    def init(
        self,
        baudrate: int | None = None,
        *,
        polarity: int | None = None,
        phase: int | None = None,
        bits: int = 8,
        firstbit: int | None = None,
    ) -> None:
        if firstbit == self.LSB and isinstance(self, SPI) and self._mcu.refuses_lsb_first:
            raise NotImplementedError("LSB")
        if bits != 8:
            raise ValueError("bits must be 8")
        self._rate = self._rate if baudrate is None else baudrate
        self._polarity = self._polarity if polarity is None else polarity
        self._phase = self._phase if phase is None else phase
        self._lsb_first = self._lsb_first if firstbit is None else firstbit == self.LSB

    def deinit(self) -> None:
        pass

    def write(self, buf: Buffer, /) -> None:
        mcu, data = self._mcu, as_bytes(buf)
        if mcu.reaches_device(self._bus, "sck", "mosi"):
            mode = self._polarity << 1 | self._phase
            mcu.model.spi_write(data, rate=self._rate, mode=mode, lsb_first=self._lsb_first)
        mcu.clock.advance(8 * len(data) * SECOND // self._rate)

    # No display drives MISO, so it reads as 0.

    def read(self, nbytes: int, write: int = 0, /) -> bytes:
        self.write(bytes([write]) * nbytes)
        return bytes(nbytes)

    def readinto(self, buf: bytearray | memoryview, write: int = 0, /) -> None:
        buf[:] = self.read(len(buf), write)

    def write_readinto(self, write_buf: Buffer, read_buf: bytearray | memoryview, /) -> None:
        self.write(write_buf)
        read_buf[:] = bytes(len(read_buf))


class SPI(_SPI):
    """Hardware SPI. It claims a MISO pin even if none is named. Only the ESP32 takes None for "no pin"."""

    def __new__(cls, *arguments: Any, **options: Any) -> Any:
        """On an ESP32, bus -1 or none at all is the older way to ask for `SoftSPI`."""
        if arguments[:1] in ((), (-1,)) and not cls._mcu.spec.rp2:
            return _on_mcu(SoftSPI, cls)(*arguments[1:], **options)
        return super().__new__(cls)

    def __init__(
        self,
        id: int,
        baudrate: int = 1_000_000,
        *,
        sck: Any = ...,
        mosi: Any = ...,
        miso: Any = ...,
        **format: int,
    ) -> None:
        mcu = self._mcu
        if id not in mcu.spec.spi:
            raise ValueError(f"SPI({id}) doesn't exist")
        pins = resolve_pins(mcu, id, {"sck": sck, "mosi": mosi, "miso": miso}, mcu.spec.spi[id])
        self.init(baudrate, **format)
        self._bus = ("spi", id)
        mcu.claim(self._bus, pins)


class SoftSPI(_SPI):
    def __init__(
        self, baudrate: int = 500_000, *, sck: Any = None, mosi: Any = None, miso: Any = None, **format: int
    ) -> None:
        mcu = self._mcu
        if sck is None or mosi is None or miso is None:
            raise ValueError("must specify all of sck/mosi/miso")
        self.init(min(baudrate, _MAX_SOFT_RATE), **format)
        self._bus = self
        mcu.claim(self, {"sck": mcu.number(sck), "mosi": mcu.number(mosi), "miso": mcu.number(miso)})
