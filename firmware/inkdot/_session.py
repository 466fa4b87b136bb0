"""The board's side of the conversation: whole frames in, replies out."""

import json
import sys

import inkdot
from inkdot import _clock, _config
from inkdot import _protocol as protocol
from inkdot._port import TYPE_CHECKING, const
from inkdot._transfer import CAN_INFLATE, Transfer
from inkdot.errors import DeviceError

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_STRIP_BYTES = const(1024)
_BEAT_MS = const(200)
# Seconds of silence to announce before work during which no heartbeat can be sent.
_OPENING = b"\x14"
_FOREIGN_DRIVER = b"\x3c"


def _words(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "the board ran out of memory; reset it"
    if type(error) in (DeviceError, ValueError):
        return str(error)
    return f"{type(error).__name__}: {error}"


class Session:
    def __init__(self, device: "Any", write: "Callable[[memoryview], object]", window: int) -> None:
        self._write = write
        self._window = window
        self._message = memoryview(bytearray(protocol.MESSAGE_LIMIT))
        self._gathered = 0
        self._strip = memoryview(bytearray(_STRIP_BYTES))
        self._next = 0
        self._confirmations = protocol.Confirmations()
        # Until the next HELLO, every frame gets this answer instead of being carried out.
        self._refusal: tuple[int, bytes] | None = (protocol.LOST, b"")
        self._transfer: Transfer | None = None
        self._token = b""
        self._updates = 0
        self._spoke = _clock.ticks_ms()
        self._config: dict[str, Any] = {}
        self._foreign = device is not None  # its driver may send no heartbeats
        self._device = device
        self._fault = ""
        self.shown = 0
        if device is None:
            self._open()

    def handle(self, frame: "memoryview | None") -> None:
        """Act on one frame, or on None for a damaged one, and answer it."""
        self._spoke = _clock.ticks_ms()
        if frame and frame[1] >= 0x60:  # a terminal's echo of our own reply
            return
        if frame and frame[1] == protocol.HELLO:
            self._greet(frame[2:])
        elif self._refusal:  # for a damaged frame too: after a reset, AGAIN's number would pass for progress
            self._reply(*self._refusal)
        elif not frame or frame[0] != self._next:
            self._reply(protocol.AGAIN)
        else:
            try:
                self._perform(frame[1], frame[2:])
            except Exception as error:
                self._fail(error)
            if self._refusal:
                self._reply(*self._refusal)
            else:
                self._next = (self._next + 1) & 255
                self._write(self._confirmations.encode(self._next))

    def abort(self) -> None:
        """Drop any picture in progress, leaving e-paper unpowered and a printer ready."""
        self._gathered = 0
        self._refusal = (protocol.LOST, b"")
        if self._transfer:
            self._transfer = None
            try:
                self._device.abort()
            except Exception as error:
                self._fail(error)
        if self._device:
            self._device.on_wait = None

    def _perform(self, kind: int, payload: memoryview) -> None:
        if kind == protocol.MORE or self._gathered:
            end = self._gathered + len(payload)
            if end > protocol.MESSAGE_LIMIT:
                raise ValueError("a message is too long")
            self._message[self._gathered : end] = payload
            if kind == protocol.MORE:
                self._gathered = end
                return
            self._gathered = 0
            payload = self._message[:end]
        if self._transfer is not None:  # asking an object for its truth costs 2,000 cycles
            self._continue(self._transfer, kind, payload)
        else:
            self._start(self._device, kind, payload)

    def _start(self, device: "Any", kind: int, payload: memoryview) -> None:
        if kind == protocol.BEGIN:
            self._begin(device, payload)
        elif kind == protocol.CHANGE:
            if not payload or bytes(payload[: protocol.TOKEN_SIZE]) != self._held():
                self.abort()
            elif len(payload) > protocol.TOKEN_SIZE:
                self._begin(device, payload[protocol.TOKEN_SIZE :])
        elif kind == protocol.SLEEP:
            self._token = b""
            device.sleep()
        elif kind == protocol.CONTRAST and len(payload) == 1 and device.kind == "oled":
            device.contrast(payload[0])
        else:
            raise ValueError(f"message {kind} has no meaning here")

    def _begin(self, device: "Any", request: memoryview) -> None:
        self._token = b""
        if len(self._strip) < device.width:
            self._strip = memoryview(bytearray(device.width))
        device.on_wait = self._beat
        self._transfer = Transfer(device, request, self._strip, self._beat)
        self._updates = device.updates

    def _continue(self, transfer: Transfer, kind: int, payload: memoryview) -> None:
        if self._device.updates != self._updates:  # the program that polls us has drawn meanwhile
            self.abort()
        elif kind == protocol.ROWS:
            transfer.add(payload)
        elif kind == protocol.DEFLATED:
            transfer.add_deflated(payload)
        elif kind == protocol.END and len(payload) in (0, protocol.TOKEN_SIZE):
            if self._foreign:
                self._reply(protocol.WAIT, _FOREIGN_DRIVER)
            transfer.finish()
            self._transfer = self._device.on_wait = None
            self._token = bytes(payload)
            self.shown += 1
        else:
            raise ValueError(f"message {kind} has no meaning within a picture")

    def _held(self) -> bytes:
        """The host's name for the picture on the glass, as long as nothing else has touched it."""
        device = self._device
        return self._token if device.known and device.updates == self._updates else b""

    def _fail(self, error: Exception) -> None:
        self.abort()
        self._fault = _words(error)
        self._refusal = (protocol.FAILED, self._fault[:400].encode())
        self._token = b""

    def _open(self) -> None:
        try:
            self._config = _config.read()
            self._foreign = self._config.get("display", {}).get("controller") == "framebuf"
            self._device = inkdot.open_display(self._config)
        except Exception as error:
            self._fail(error)

    def _greet(self, hello: memoryview) -> None:
        from binascii import hexlify

        from inkdot.dither import METHODS

        self.abort()
        if not self._device:
            self._reply(protocol.WAIT, _OPENING)
            self._open()
        self._next = 0
        facts: dict[str, Any] = {
            "firmware": inkdot.__version__,
            "micropython": ".".join(str(part) for part in sys.implementation.version[:3]),
            "board": self._config.get("name", ""),
            "window": self._window,
            # On USB, inflating takes longer than reading unless it saves a third.
            "inflate": (66 if self._window > 256 else 100) if CAN_INFLATE else 0,
            "methods": " ".join(METHODS),
            "tone": self._config.get("tone", {}),
        }
        if self._device:
            for name in ("kind", "width", "height", "levels", "align"):
                facts[name] = getattr(self._device, name)
            facts["holds"] = hexlify(self._held()).decode()
            if hello and hello[0] == protocol.VERSION:
                self._refusal = None
        else:
            facts["fault"] = self._fault[:400]
        self._reply(protocol.GREETING, bytes((protocol.VERSION,)) + hello[1:5] + json.dumps(facts).encode())

    def _beat(self) -> None:
        if _clock.ticks_diff(_clock.ticks_ms(), self._spoke) >= _BEAT_MS:
            self._spoke = _clock.ticks_ms()
            self._reply(protocol.WAIT, b"\x00")

    def _reply(self, kind: int, payload: bytes = b"") -> None:
        self._write(protocol.encode(self._next, kind, payload))
