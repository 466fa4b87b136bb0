"""The session layer: each frame for one device is carried out once, in order, and answered."""

from builtins import hasattr, len

import inkdot
from inkdot import configuration, timing
from inkdot._platform import TYPE_CHECKING, const
from inkdot.errors import DeviceError
from inkdot.receiver import protocol
from inkdot.receiver._greeting import greeting
from inkdot.receiver._transfer import Transfer
from inkdot.receiver.frames import done_encoder, encode

if TYPE_CHECKING:
    from typing import Any

    from inkdot.receiver.link import Link

_HEARTBEAT_MS = const(200)
# Seconds of silence to announce before work in which no heartbeat can be sent.
_OPENING_SECONDS = const(20)
_FOREIGN_DRIVER_SECONDS = const(60)

_LOST = (protocol.LOST, b"")


class Session:
    """A device's session. Any number of links may bring frames; the last to say Hello has the device.

    `device` is the display or printer, or None while it cannot be opened. `shown` counts its pictures.
    """

    network: "dict[str, Any] | None" = None  # what a board with Wi-Fi adds to its greeting

    def __init__(self, device: "Any" = None) -> None:
        self.device = device
        self.shown = 0
        config = getattr(device, "config", None)  # `open_display` leaves it there
        self._config: dict[str, Any] = config if isinstance(config, dict) else {}
        self._link: Link | None = None
        self._encode_done = done_encoder()
        self._next = 0  # the number of the frame that is due
        self._last_sent = 0  # when the host last had a sign of life
        # Until the next Hello, every frame gets this reply instead of being carried out.
        self._error_reply: tuple[int, bytes] | None = _LOST
        self._fragments = b""  # the start of a message that takes several frames
        self._transfer: Transfer | None = None
        self._token = b""  # the host's name for the last picture
        self._updates = 0  # the device's count of updates when that picture began
        if device is None:
            self._open()

    def handle(self, link: "Link", frame: "memoryview | None") -> None:
        """Act on one frame, or on None for a damaged one, and answer it."""
        kind = 0 if frame is None else frame[1]
        if kind >= protocol.FIRST_REPLY:  # a terminal's echo of our own
            return
        if frame is not None and kind == protocol.HELLO:
            self._greet(link, frame[2:])
        elif link is not self._link:
            link.write(encode(0, protocol.LOST))
        elif frame is not None and kind == protocol.BAUD and link.variable_baud:
            self._change_baud(link, frame[2:])
        elif self._error_reply:  # for a damaged frame too, as Again's number could pass for progress
            link.write(encode(self._next, *self._error_reply))
        elif frame is None or frame[0] != self._next:
            link.write(encode(self._next, protocol.AGAIN))
        elif not self._transfer and hasattr(self.device, "is_updating") and self.device.is_updating():
            self._send_wait(0)  # the program that polls us is drawing, so the host has to ask again
        else:
            self._last_sent = timing.ticks_ms()
            try:
                payload: bytes | memoryview = frame[2:]
                if kind == protocol.MORE or self._fragments:
                    payload = self._reassemble(payload)
                if kind == protocol.MORE:
                    self._fragments = b"" + payload
                elif self._transfer:
                    self._within_picture(self._transfer, kind, payload)
                else:
                    self._between_pictures(kind, payload)
            except Exception as error:
                self._fail(error)
            if self._error_reply:
                link.write(encode(self._next, *self._error_reply))
            else:
                self._next = (self._next + 1) & 255
                link.write(self._encode_done(self._next))

    def release(self, link: "Link") -> None:
        """Drop the picture that this link was sending, as its host is gone. Another link's goes on."""
        if link is self._link:
            self._abort()

    def _open(self) -> None:
        try:
            self._config = configuration.read()
            self.device = inkdot.open_display(self._config)
        except Exception as error:
            self._fail(error)

    def _greet(self, link: "Link", hello: memoryview) -> None:
        self._abort()
        self._link = link
        if self.device is None:  # it may have been plugged in since
            self._send_wait(_OPENING_SECONDS)
            self._open()
        fault = self._error_reply[1] if self._error_reply else b""
        payload = greeting(hello, link, self._config, self.device, self._shown_token(), fault)
        if self.device is not None and hello and hello[0] == protocol.VERSION:
            self._error_reply = None
        self._next = 0
        link.write(encode(0, protocol.GREETING, payload))

    def _change_baud(self, link: "Link", request: memoryview) -> None:
        try:
            from inkdot.receiver.baud import BaudSwitch

            link.baud_switch = link.baud_switch or BaudSwitch(link)
            link.baud_switch.change(request)
        except Exception as error:
            self._fail(error)

    def _reassemble(self, payload: "bytes | memoryview") -> bytes:
        message, self._fragments = self._fragments + payload, b""
        if len(message) > protocol.MESSAGE_LIMIT:
            raise ValueError("a message is too long")
        return message

    def _between_pictures(self, kind: int, payload: "bytes | memoryview") -> None:
        if kind == protocol.BEGIN:
            self._begin(payload)
        elif kind == protocol.CHANGE:
            if not payload or self._shown_token() != payload[: protocol.TOKEN_SIZE]:
                self._abort()
            elif header := payload[protocol.TOKEN_SIZE :]:
                self._begin(header)
        elif kind == protocol.SLEEP:
            self._token = b""
            self.device.sleep()
        elif kind == protocol.CONTRAST and len(payload) == 1 and self.device.kind != "printer":
            self.device.contrast(payload[0])
        else:
            raise ValueError(f"message {kind} has no meaning here")

    def _within_picture(self, transfer: Transfer, kind: int, payload: "bytes | memoryview") -> None:
        device = self.device
        device.preemptible = False
        if device.updates != self._updates:  # the program that polls us has drawn meanwhile
            self._abort()
        elif kind == protocol.ROWS:
            transfer.add(payload)
            device.preemptible = True
        elif kind == protocol.DEFLATED:
            transfer.add_deflated(payload, self._heartbeat)
            device.preemptible = True
        elif kind == protocol.END and len(payload) in (0, protocol.TOKEN_SIZE):
            if not self._has_heartbeat():
                self._send_wait(_FOREIGN_DRIVER_SECONDS)
            transfer.finish()
            self._transfer = device.on_wait = None
            self._token = b"" + payload  # a copy, as the link reuses its buffer
            self.shown += 1
        else:
            raise ValueError(f"message {kind} has no meaning within a picture")

    def _begin(self, header: "bytes | memoryview") -> None:
        self._token = b""
        self.device.on_wait = self._heartbeat
        self._transfer = Transfer(self.device, header)
        self._updates = self.device.updates
        self.device.preemptible = True  # between frames, as a host that has died must not hold up a program

    def _shown_token(self) -> bytes:
        """The token of the picture on the display, as long as nothing else has touched it."""
        untouched = self._token and self.device.known and self.device.updates == self._updates
        return self._token if untouched else b""

    def _abort(self) -> None:
        """Drop any picture in progress, leaving e-paper unpowered and a printer ready."""
        self._fragments = b""
        self._error_reply = _LOST
        if self._transfer:
            self._transfer = None
            try:
                if self.device.updates == self._updates:  # or the update is no longer ours
                    self.device.abort()
            except Exception as error:
                self._fail(error)
        if self.device is not None:
            self.device.on_wait = None

    def _fail(self, error: Exception) -> None:
        self._abort()
        if isinstance(error, MemoryError):
            message = "the board ran out of memory; reset it"
        elif type(error) in (DeviceError, ValueError):
            message = str(error)
        else:
            message = f"{type(error).__name__}: {error}"
        self._error_reply = (protocol.FAILED, message[:400].encode())
        self._token = b""

    def _has_heartbeat(self) -> bool:
        """Whether the driver calls `on_wait` as it works. One built by hand, or on `framebuf`, may not."""
        return bool(self._config) and self._config.get("display", {}).get("controller") != "framebuf"

    def _heartbeat(self) -> None:
        now = timing.ticks_ms()
        if timing.ticks_diff(now, self._last_sent) >= _HEARTBEAT_MS:
            self._last_sent = now
            self._send_wait(0)

    def _send_wait(self, seconds: int) -> None:
        if self._link:
            self._link.write(encode(self._next, protocol.WAIT, bytes((seconds,))))
