"""A Flask application on Waitress, in the background."""

import errno
import logging
import socket
import threading
import time
from collections.abc import Callable
from typing import Any, Self

from flask import Flask
from waitress import wasyncore
from waitress.server import create_server

from inkdot_host.errors import PortError

LOOPBACK = "127.0.0.1"

_LIMITS: dict[str, Any] = {
    "threads": 8,
    "connection_limit": 500,  # Windows can wait for 512 sockets. Further clients queue.
    "asyncore_use_poll": True,
    "max_request_header_size": 32_000,  # a browser sends the cookies of every other local server too
    "channel_timeout": 120,  # seconds of silence; a board may stop reading to decode, or to refresh e-paper
    "cleanup_interval": 2,
}
_CURES = {
    errno.EADDRINUSE: "stop the program that has it, or give --listen another port",
    errno.EACCES: "give --listen a port from 1024",
}

# It warns whenever a request has to wait for a thread.
logging.getLogger("waitress.queue").setLevel(logging.ERROR)


class Server:
    """A running server. It answers at `url` until it is closed."""

    def __init__(
        self,
        app: Flask,
        listener: socket.socket,
        *,
        most_bytes: int,
        path: str = "",
        on_close: Callable[[], None] | None = None,
    ) -> None:
        self.address, self.port = listener.getsockname()[:2]
        host = {"0.0.0.0": LOOPBACK, "::": "::1"}.get(self.address, self.address)
        self.url = f"http://{f'[{host}]' if ':' in host else host}:{self.port}{path}"
        self._on_close = on_close
        self._sockets: dict[int, Any] = {}
        self._waitress: Any = create_server(
            app,
            self._sockets,
            sockets=[listener],
            ident="inkdot",
            max_request_body_size=most_bytes + 1,  # the least that it refuses
            **_LIMITS,
        )
        self._thread = threading.Thread(target=self._waitress.run, daemon=True)
        self._thread.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def wait(self) -> None:
        """Return once another thread has closed it."""
        while self._thread.is_alive():
            time.sleep(0.1)  # Ctrl-C in `join` would mark the thread as ended, and `close` would do nothing

    def close(self) -> None:
        """Stop, and release the port. A second call does nothing."""
        if not self._thread.is_alive():
            return
        if self._on_close:
            self._on_close()
        self._waitress.task_dispatcher.shutdown(timeout=2)
        waking = threading.Lock()

        def close_sockets() -> None:
            with waking:  # A request may wake the loop first, and the trigger must outlast our write to it.
                wasyncore.close_all(self._sockets)

        # Only its own thread may close its sockets. Its loop ends with the last of them.
        with waking:
            self._waitress.trigger.pull_trigger(close_sockets)
        self._thread.join()


def listen_on(address: str, port: int) -> socket.socket:
    try:
        return socket.create_server(
            (address, port), family=socket.AF_INET6 if ":" in address else socket.AF_INET
        )
    except OSError as error:
        cause = str(error.strerror).partition(" (")[0]
        cure = _CURES.get(error.errno or 0, "give --listen an address of this computer, or 0.0.0.0")
        raise PortError(f"cannot listen on {address}:{port}: {cause}; {cure}") from None
