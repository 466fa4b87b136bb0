"""A UART. `write` returns once the bytes are queued, and the wire then takes its time."""

from typing import Any

from inkdot_host.sim._clock import MILLISECOND, SECOND
from inkdot_host.sim._errors import ModelError
from inkdot_host.sim._machine._buses import Buffer, as_bytes, resolve_pins
from inkdot_host.sim._machine._mcu import CALL_TIME, SimulatedMcu

_FIFO = 32
_BITS_PER_BYTE = 10


class UART:
    _mcu: SimulatedMcu

    def __init__(self, id: int, baudrate: int = 115_200, **setting: Any) -> None:
        if id not in self._mcu.spec.uart:
            raise ValueError(f"UART({id}) doesn't exist")
        self._id, self._bus, self._boot = id, ("uart", id), self._mcu.boots
        self._queue, self._received = bytearray(), bytearray()
        self._sending = False
        self._wire_free = 0
        self.init(baudrate, **setting)

    def init(
        self,
        baudrate: int = 115_200,
        bits: int = 8,
        parity: int | None = None,
        stop: int = 1,
        *,
        tx: Any = ...,
        rx: Any = ...,
        txbuf: int = 256,
        rxbuf: int = 256,
        timeout: int = 0,
        timeout_char: int = 0,
    ) -> None:
        mcu = self._mcu
        # On an ESP32, -1 leaves a signal where it is.
        given = {role: None if pin == -1 else pin for role, pin in (("tx", tx), ("rx", rx))}
        mcu.claim(self._bus, resolve_pins(mcu, self._id, given, mcu.spec.uart[self._id]))
        self._baud, self._format = baudrate, (bits, parity, stop)
        self._txbuf, self._rxbuf, self._timeout = txbuf, rxbuf, timeout

    def deinit(self) -> None:
        self._queue.clear()

    def write(self, buf: Buffer | str, /) -> int:
        data, clock = as_bytes(buf), self._mcu.clock
        self._queue += data
        if not self._sending:
            self._send()
        while self._sending and len(self._queue) > self._txbuf:
            clock.advance(max(0, self._wire_free - clock.now))
        return len(data)

    def txdone(self) -> bool:
        self._mcu.clock.advance(CALL_TIME)
        return not self._sending

    def flush(self) -> None:
        clock = self._mcu.clock
        while self._sending:
            clock.advance(max(0, self._wire_free - clock.now))

    def any(self) -> int:
        mcu = self._mcu
        mcu.clock.advance(CALL_TIME)
        answer = mcu.model.uart_read()
        if mcu.reaches_device(self._bus, "rx"):
            self._received += answer[: self._rxbuf - len(self._received)]
        return len(self._received)

    def read(self, nbytes: int | None = None, /) -> bytes | None:
        clock = self._mcu.clock
        deadline = clock.now + self._timeout * MILLISECOND
        while not self.any() and clock.now < deadline:
            clock.advance(MILLISECOND)
        data = bytes(self._received[:nbytes])
        del self._received[:nbytes]
        return data or None

    def readinto(self, buf: bytearray | memoryview, nbytes: int | None = None, /) -> int | None:
        data = self.read(len(buf) if nbytes is None else min(nbytes, len(buf)))
        if data is None:
            return None
        buf[: len(data)] = data
        return len(data)

    def _send(self) -> None:
        """Hand the device one FIFO's worth as its first bit starts; it knows when the rest arrives."""
        mcu = self._mcu
        chunk = bytes(self._queue[:_FIFO])
        del self._queue[:_FIFO]
        self._sending = bool(chunk) and self._boot == mcu.boots
        if not self._sending:
            return
        self._wire_free = mcu.clock.now - (-len(chunk) * _BITS_PER_BYTE * SECOND // self._baud)
        mcu.clock.call_at(self._wire_free, self._send)
        if mcu.reaches_device(self._bus, "tx"):
            if self._baud != mcu.device_baud or self._format != (8, None, 1):
                raise ModelError(f"simulated UART: it is not set to the device's {mcu.device_baud} baud, 8N1")
            mcu.model.uart_write(chunk)
