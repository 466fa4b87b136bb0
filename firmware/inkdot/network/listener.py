"""The board's TCP port. Only the records of a host that has proved its key reach the session."""

import socket

from inkdot._port import TYPE_CHECKING, const
from inkdot.network import records
from inkdot.network._client import Client
from inkdot.receiver.link import Link

if TYPE_CHECKING:
    from typing import Any

    from inkdot.receiver.session import Session

_WINDOW = const(4608)  # four records, which fit the TCP window of either chip
_INFLATE = const(66)
# A Pico W has five connections in all.
_MOST_GUESTS = const(3)
_BACKLOG = const(2)


class Listener:
    """A client is a guest until it has proved the key and the board is free. Then it is the host."""

    proof_ms = 5000  # for a guest to prove the key
    turn_ms = 100  # for which a guest keeps its place, however many more arrive
    quiet_ms = 1500  # after which a silent host gives way to another

    def __init__(self, session: "Session", key: bytes, address: str, port: int) -> None:
        self.link = Link(session, self._write, _WINDOW, _INFLATE)
        self._key = records.Hmac(key)
        self._host: Client | None = None
        self._guests: list[Client] = []  # the oldest first
        self.socket: Any = socket.socket()
        try:
            self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            self.socket.bind(socket.getaddrinfo(address, port, socket.AF_INET)[0][-1])
            self.socket.listen(_BACKLOG)
            self.socket.setblocking(False)
        except OSError:
            self.socket.close()
            raise

    def sockets(self) -> "list[Any]":
        """Call `poll` when one of these can be read, and at least ten times a second."""
        sockets = [client.socket for client in self._guests + [self._host] if client]
        return sockets + [self.socket] if self._has_room() else sockets

    def poll(self) -> None:
        """Serve at most one record and one new connection, so that nobody can starve the others."""
        if host := self._host:
            if data := host.read():
                self.link.feed(data)
                host.note_activity()
            if host.gone:
                self._drop(host)
        for guest in self._guests[:]:
            guest.examine()
            if guest.gone or (not guest.proven and guest.silence() > self.proof_ms):
                self._drop(guest)
            elif guest.proven and (not self._host or self._host.silence() > self.quiet_ms):
                self._admit(guest)
        if self._has_room():
            self._accept()

    def close(self) -> None:
        for client in self._guests + [self._host]:
            if client:
                self._drop(client)
        self.socket.close()

    def _has_room(self) -> bool:
        return len(self._guests) < _MOST_GUESTS or self._guests[0].silence() > self.turn_ms

    def _accept(self) -> None:
        try:
            connection, address = self.socket.accept()
        except OSError:  # nobody is there, or no longer
            return
        if len(self._guests) == _MOST_GUESTS:
            # A computer that keeps calling displaces its own connections, and a stranger goes before a host.
            self._drop(min(self._guests, key=lambda guest: (guest.proven, guest.address != address[0])))
        self._guests.append(Client(connection, address[0], self._key))

    def _admit(self, guest: Client) -> None:
        if self._host:
            self._drop(self._host)
        self._guests.remove(guest)
        self._host = guest
        guest.note_activity()
        guest.write(b"")  # our own proof

    def _drop(self, client: Client) -> None:
        if client is self._host:
            self._host = None
            self.link.close()
        else:
            self._guests.remove(client)
        try:
            client.socket.close()
        except OSError:
            pass

    def _write(self, data: bytearray) -> None:
        if self._host:
            self._host.write(data)
