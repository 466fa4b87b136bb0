"""An ESP32 behind a USB serial bridge, where each end of the wire has a baud rate of its own."""

import random
from dataclasses import replace

from inkdot_host.sim._clock import SECOND
from tests.support.link import Killed, TappedLine

USUAL = 115_200


class _Sent(bytes):
    baud = USUAL


class BridgedLine(TappedLine):
    """Bytes are garbled unless both ends have the same rate, and the wire carries it (`limit`).

    `exposed` counts the fast bytes that reached a board at the usual rate, where any may be Ctrl-C.
    `rates` is what the board has changed to. A Pico behaves as on any `TappedLine`.
    """

    highest, limit = 921_600, 10**7

    def __init__(self, board, wire=None):
        self.baud = self.board_baud = USUAL
        self.rates, self.exposed, self._is_dead, self._noise = [], 0, False, random.Random(0)
        super().__init__(board, wire)
        self.link.variable_baud = not self.board._has_usb  # as `Receiver.run` has it
        if self.link.variable_baud:
            machine = self.board._rig.machine
            machine.UART, machine.Timer = self._uart(machine.UART), _described(machine.Timer)

    def highest_baud(self):
        return self.highest

    def set_baud(self, baud):
        self._check_alive()
        if baud != self.baud:
            self.baud, self.wire = baud, replace(self.wire, byte_time=10 * SECOND // baud)
        return True

    def host(self):
        self.reopen()
        return super().host()

    def reopen(self):
        self._is_dead = False
        self.set_baud(USUAL)

    def write(self, data):
        self._check_alive()
        try:
            super().write(data)
        except Killed:
            self._is_dead = True
            raise

    def read(self, timeout):
        self._check_alive()
        data = super().read(timeout)
        return self._carry(data, data.baud, self.baud) if data else data

    def idle(self, seconds):
        """Let time pass in which no host writes."""
        until = self.now() + seconds
        while self.now() < until:
            TappedLine.read(self, until - self.now())
        with self.board:
            self._clock.advance(max(0, self._now - self._clock.now))

    def reset(self, *boot):
        self.board_baud, variable = USUAL, self.link.variable_baud
        super().reset(*boot)
        self.link.variable_baud = variable

    def _check_alive(self):
        if self._is_dead:
            raise Killed

    def _arrived(self, moment):
        data = super()._arrived(moment)
        if self.baud > self.board_baud == USUAL:
            self.exposed += len(data)
        return self._carry(data, self.baud, self.board_baud)

    def _reply(self, data):
        super()._reply(data)
        when, data = self._inbound.pop()
        self._inbound.append((when, sent := _Sent(data)))
        sent.baud = self.board_baud

    def _carry(self, data, sender, receiver):
        if sender == receiver <= self.limit:
            return data
        if sender < receiver:  # each run of low bits starts a byte, whose first bits are low too
            return bytes(self._noise.choices(b"\x00\x80\xe0\xf8", k=2 * len(data)))
        return self._noise.randbytes(-(-len(data) * receiver // sender))

    def _uart(self, other_uart):
        def uart(id, baudrate=USUAL, **settings):
            """UART 0 as in ports/esp32/machine_uart.c, of MicroPython 1.24 to 1.28."""
            if id:
                return other_uart(id, baudrate, **settings)
            if self._inbound and self._clock.now < self._inbound_free:
                self._inbound[-1][1].baud = 1  # it was still going out, and is spoilt
            self.board_baud = baudrate
            self.rates.append(baudrate)
            self._reply(b"E (22408) uart: call uart_driver_install API first\r\n")
            raise OSError(-259, "ESP_ERR_INVALID_STATE")

        return uart


def _described(timer):
    """Timers that print as those of ports/esp32/machine_timer.c do: `deinit` leaves their last setting."""
    settings = {}

    class Timer(timer):
        def init(self, *, mode=timer.PERIODIC, period=-1, freq=None, **rest):
            settings[self._mcu.boots, self._key] = mode, 1000 // freq if freq else period
            super().init(mode=mode, period=period, freq=freq, **rest)

        def __repr__(self):
            mode, period = settings.get((self._mcu.boots, self._key), (0, 0))
            return f"Timer({self._key}, mode={'PERIODIC' if mode else 'ONE_SHOT'}, period={period})"

    return Timer
