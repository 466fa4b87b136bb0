"""A simulated board on a TCP port, behind the firmware's own listener."""

import os
import select
import time
from collections.abc import Callable
from contextlib import closing
from typing import NoReturn

from PIL import Image

from inkdot.network.listener import Listener
from inkdot.receiver.session import Session
from inkdot_host.errors import PortError
from inkdot_host.link import KEY_SIZE, SCHEME, Pairing, forget_pairing, save_pairing, simulator_name
from inkdot_host.signals import interrupt_on_termination
from inkdot_host.sim._board import SimulatedBoard

_POLL_SECONDS = 0.05


def serve_on_network(
    board: SimulatedBoard,
    address: str,
    tcp_port: int,
    on_open: Callable[[str], object],
    on_update: Callable[[Image.Image], object],
) -> NoReturn:
    """Serve until interrupted, paired for that long. `on_update` comes before the host hears of the end."""
    key = os.urandom(KEY_SIZE)
    with board:
        session = Session()
    try:
        listener = Listener(session, key, address, tcp_port)
    except (OSError, UnicodeError) as error:
        cause = getattr(error, "strerror", None) or "no such address"
        raise PortError(f"cannot listen on {address}:{tcp_port}: {cause}; try --listen 127.0.0.1:0") from None
    address, tcp_port = listener.socket.getsockname()
    address = "127.0.0.1" if address == "0.0.0.0" else address
    name = simulator_name(tcp_port)
    session.network = {"name": name, "address": address}
    with interrupt_on_termination(), closing(listener.socket):  # or a stale pairing would stay
        save_pairing(Pairing(name=name, key=key, address=address, tcp_port=tcp_port))
        try:
            on_open(f"{SCHEME}{address}:{tcp_port}")
            _serve(board, listener, on_update)
        finally:
            forget_pairing(name)


def _serve(board: SimulatedBoard, listener: Listener, on_update: Callable[[Image.Image], object]) -> NoReturn:
    link, replies = listener.link, list[bytearray]()
    send, link.write = link.write, replies.append
    while True:
        start = time.monotonic_ns()
        with board:  # whose clock the listener reads
            sockets = listener.sockets()
        select.select(sockets, [], [], _POLL_SECONDS)
        shown = link.session.shown
        with board:
            board._rig.clock.advance(time.monotonic_ns() - start)
            listener.poll()
            if link.session.shown != shown:
                on_update(board.glass())
            while replies:
                send(replies.pop(0))
