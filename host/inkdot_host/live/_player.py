"""Getting frames to the glass: paced, overlapped with the next one's preparation, across unplugging."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Self

from PIL import Image

from inkdot_host.errors import LinkError, PortError
from inkdot_host.halftone import board_method
from inkdot_host.link import Device
from inkdot_host.picture import Prepared, Stabiliser

_RECONNECT_SECONDS = 0.5


class Player:
    """Sends each frame on a thread of its own, while the next is prepared."""

    def __init__(self, device: Device, refresh: str, interval: float, notify: Callable[[str], None]) -> None:
        self._device = device
        self._refresh = refresh
        self._interval = interval
        self._notify = notify
        self._stabiliser = Stabiliser()
        self._sender = ThreadPoolExecutor(1)
        self._sending: Future[None] | None = None
        self._stopping = threading.Event()
        self._finished: float | None = None
        self.shown = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *error: object) -> None:
        try:
            if kind is None:
                self._wait()
        finally:
            self._stopping.set()
            self._sender.shutdown()  # an update under way is finished, which leaves e-paper unpowered

    def rest(self) -> None:
        """Wait until the interval since the last update has passed."""
        if self._interval or (self._sending and self._sending.done()):
            self._wait()
            if self._finished is not None:
                time.sleep(max(0, self._finished + self._interval - time.monotonic()))

    def show(self, frame: Prepared, source: Image.Image | None) -> None:
        """Start sending a frame, once the one before it is on the glass. `source` says what has moved."""
        device, refresh = self._device, self._refresh
        if frame.options.on_device:
            method = board_method(frame.grey, frame.options)
            self._start(lambda: device.send_grey(frame.grey, method, refresh=refresh))
        else:
            dots = self._stabiliser.dots(frame, source) if source else frame.dots()
            self._start(lambda: device.send_dots(dots, refresh=refresh))

    def _start(self, send: Callable[[], object]) -> None:
        self._wait()
        self._sending = self._sender.submit(self._send_until_shown, send)

    def _wait(self) -> None:
        if self._sending:
            while not wait([self._sending], _RECONNECT_SECONDS).done:
                pass  # on Windows only a wait with a timeout lets Ctrl-C through
            self._sending.result()

    def _send_until_shown(self, send: Callable[[], object]) -> None:
        away = False
        while not self._stopping.is_set():
            try:
                if away:
                    self._device.reconnect()
                send()
            except (PortError, LinkError) as error:
                if not away:
                    self._notify(f"{error}; waiting for it to come back")
                away = True
                self._stopping.wait(_RECONNECT_SECONDS)
            else:
                if away:
                    self._notify("the board is back")
                self._finished = time.monotonic()
                self.shown += 1
                return
