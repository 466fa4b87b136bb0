"""One connection to the listener. It never waits to read, and holds at most one record."""

import errno
import os
import socket

from inkdot import timing
from inkdot._port import TYPE_CHECKING, const
from inkdot.network import records

if TYPE_CHECKING:
    from typing import Any

_NOT_NOW = getattr(errno, "EWOULDBLOCK", errno.EAGAIN)
_NO_DELAY = (
    getattr(socket, "IPPROTO_TCP", 6),
    getattr(socket, "TCP_NODELAY", 1),
)  # the unix port has no names
_SENDING_MS = const(2000)


class Client:
    """Any fault, be it of the network or of a record, ends in `gone` and raises nothing."""

    gone = False
    proven = False  # it has the key

    def __init__(self, connection: "Any", address: object, key: records.Hmac) -> None:
        self.socket, self.address, self._key = connection, address, key
        self.note_activity()
        self._received = b""
        version = bytes((records.VERSION,))
        self._challenge = records.MAGIC + version + records.fingerprint(key) + os.urandom(records.NONCE_SIZE)
        try:
            connection.setblocking(False)
            connection.setsockopt(*_NO_DELAY, 1)
        except OSError:
            self.gone = True
        self._send(self._challenge)

    def note_activity(self) -> None:
        self._active = timing.ticks_ms()

    def silence(self) -> int:
        """Milliseconds since then, which is long ago if the ticks have wrapped."""
        return abs(timing.ticks_diff(timing.ticks_ms(), self._active))

    def examine(self) -> None:
        """Read on in its answer to the challenge."""
        if self.proven:
            self.gone = self.gone or self._has(1)  # it has left, or talks out of turn
        elif self._has(records.NONCE_SIZE + records.PROOF_SIZE):
            nonce, proof = self._received[: records.NONCE_SIZE], self._received[records.NONCE_SIZE :]
            self._received = b""
            self._incoming = records.Records(self._key, b"host", self._challenge, nonce)
            if self._incoming.open(proof) is None:
                self.gone = True
            else:
                self._outgoing = records.Records(self._key, b"board", self._challenge, nonce)
                self.proven = True

    def read(self) -> "bytes | None":
        """The data of the next record, once all of it has arrived."""
        if not self._has(records.LENGTH_SIZE):
            return None
        size = records.size(self._received)
        if size > records.PROOF_SIZE + records.LONGEST:
            self.gone = True
        if not self._has(size):
            return None
        data, self._received = self._incoming.open(self._received), b""
        self.gone = data is None
        return data

    def write(self, data: "bytes | bytearray") -> None:
        self._send(self._outgoing.seal(bytes(data)))

    def _has(self, count: int) -> bool:
        """Take what has arrived, up to `count` bytes in all."""
        try:
            while not self.gone and len(self._received) < count:
                more = self.socket.recv(count - len(self._received))
                self._received += more
                self.gone = not more
        except OSError as error:
            self.gone = error.errno != _NOT_NOW
        return not self.gone and len(self._received) >= count

    def _send(self, data: bytes) -> None:
        start = timing.ticks_ms()
        while data and not self.gone:
            try:
                data = data[self.socket.send(data) :]
            except OSError as error:
                # Only a paired host is worth waiting for.
                patient = self.proven and timing.ticks_diff(timing.ticks_ms(), start) < _SENDING_MS
                self.gone = not (patient and error.errno == _NOT_NOW)
                timing.sleep_ms(1)
