"""The network's side of a connection: a relay that meddles, and records made with none of our code."""

import hmac
import select
import socket
import struct
import threading
from contextlib import suppress


def tagged(key, sender, challenge, nonce, count, data):
    """A record as docs/protocol.md defines it."""
    direction = hmac.digest(key, sender + challenge + nonce, "sha256")
    length = struct.pack("<H", len(data))
    return length + data + hmac.digest(direction, struct.pack("<Q", count) + length + data, "sha256")[:16]


def receive(connection, count):
    """Fewer bytes only if it has been closed."""
    data = b""
    with suppress(ConnectionError):
        while len(data) < count and (more := connection.recv(count - len(data))):
            data += more
    return data


class Relay:
    """Stands between a host and the board on `port`, for one connection at a time.

    `faults` has one entry for each connection to come: None, or (side, offset, kind), which befalls that
    byte of what the "host" or the "board" says. `said` has what each said in the latest connection.
    """

    def __init__(self, port):
        self._board = ("127.0.0.1", port)
        self._server = socket.create_server(("127.0.0.1", 0))
        self.tcp_port = self._server.getsockname()[1]
        self.port = f"wifi://127.0.0.1:{self.tcp_port}"
        self.faults, self.struck, self.connections = [], 0, 0
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._ended = False

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *error):
        self._ended = True
        self._thread.join()
        self._server.close()

    def _serve(self):
        while not self._ended:
            if select.select([self._server], [], [], 0.02)[0]:
                with suppress(OSError), self._server.accept()[0] as host, socket.socket() as board:
                    board.connect(self._board)
                    self.connections += 1
                    self._carry(host, board, self.faults.pop(0) if self.faults else None)

    def _carry(self, host, board, fault):
        ways = {host: ("host", board), board: ("board", host)}
        said = self.said = {"host": b"", "board": b""}
        stalled = False
        for end in ways:
            end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        while not self._ended:
            for end in select.select(list(ways), [], [], 0.02)[0]:
                side, other = ways[end]
                if not (data := end.recv(65536)):
                    return
                at = fault[1] - len(said[side]) if fault and fault[0] == side else -1
                said[side] += data
                if stalled:
                    continue
                kind = fault[2] if 0 <= at < len(data) else None
                if kind:
                    self.struck += 1
                    byte, rest = data[at : at + 1], data[at + 1 :]
                    instead = {"flip": bytes([byte[0] ^ 4]) + rest, "drop": rest, "double": byte * 2 + rest}
                    data = data[:at] + instead.get(kind, b"")
                other.sendall(data)
                stalled = kind == "stall"
                if kind == "cut":
                    return
