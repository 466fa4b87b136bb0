"""Takes pictures from `host send` over the board's REPL port. docs/protocol.md is the specification."""

import sys

from inkdot import timing
from inkdot._port import borrow, const
from inkdot.errors import DeviceError
from inkdot.receiver import frames
from inkdot.receiver._transfer import receive

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from inkdot.receiver._transfer import Transfer

_START = const(0x23)
_HEADER = const(3)
_MESSAGE_LIMIT = const(1024)
_TOKEN_SIZE = const(6)

_HELLO = const(0x48)
_MORE = const(0x4D)
_BEGIN = const(0x42)
_CHANGE = const(0x55)
_ROWS = const(0x52)
_DEFLATED = const(0x5A)
_END = const(0x45)
_SLEEP = const(0x53)
_CONTRAST = const(0x43)

_FIRST_REPLY = const(0x60)
_AGAIN = const(0x61)
_WAIT = const(0x77)
_FAILED = const(0x66)
_LOST = const(0x6C)

_BEAT_MS = const(200)
_FOREIGN_SILENCE = const(b"\x3c")  # seconds to announce before a driver that may send no heartbeats


class Receiver:
    """Shows what the host sends on `display`, or else on the one that `host flash` set up."""

    def __init__(
        self, display: "Any" = None, *, _output: "Any" = None, _platform: str = sys.platform
    ) -> None:
        stdout: Any = sys.stdout
        self._write = _output or stdout.buffer.write
        # An RP2040's USB holds the host back when it is full. An ESP32 keeps 260 bytes and drops the rest.
        # Half of the larger window holds all of a 128x64 picture.
        self._window = 2304 if _platform == "rp2" else 256
        self._confirm = frames.confirmer()
        self._next = self._updates = self._shown = self._spoke = 0
        self._gathered = self._token = b""
        # Until the next HELLO, every frame gets this answer instead of being carried out.
        self._refusal: tuple[int, bytes] | None = (_LOST, b"")
        self._transfer: Transfer | None = None
        self._feeder: Any = None
        self._about = ""  # the greeting's share of the configuration; as JSON it takes least RAM
        self._foreign = display is not None
        self._device = display
        if display is None:
            borrow("inkdot.receiver._greeting").open_display(self)

    def run(self) -> None:
        """Serve until Ctrl-C."""
        stdin: Any = sys.stdin
        readinto = stdin.buffer.readinto
        try:
            for wanted in self._listen():
                if not readinto(wanted):
                    break
        finally:
            self._abort()

    def poll(self) -> bool:
        """Serve what has arrived, without waiting for more. True if that completed a picture."""
        if not self._feeder:
            self._feeder = borrow("inkdot.receiver.feeder").Feeder(self)
        shown = self._shown
        self._feeder.poll()
        return self._shown != shown

    def _listen(self) -> "Iterator[memoryview]":
        """Buffers to fill, each as long as what has to come next: standard input blocks until it has all."""
        longest = self._window // 2 - _HEADER
        buffer = memoryview(bytearray(longest))
        start, digits = buffer[:1], buffer[:2]
        while True:
            yield start
            if start[0] == _START:
                yield digits
                length = frames.body_length(digits)
                if 0 < length <= longest:
                    body = buffer[:length]
                    yield body
                    self._handle(frames.decode(body))
                else:
                    self._handle(None)

    def _handle(self, frame: "memoryview | None") -> None:
        """Act on one frame, or on None for a damaged one, and answer it."""
        self._spoke = timing.ticks_ms()
        kind = 0 if frame is None else frame[1]
        if kind >= _FIRST_REPLY:  # a terminal's echo of our own
            return
        if kind == _HELLO:
            self._abort()
            borrow("inkdot.receiver._greeting").greet(self, frame)
            return
        # A damaged frame is refused too: after a reset, AGAIN's number would pass for progress.
        if self._refusal is None:
            if frame is None or frame[0] != self._next:
                self._reply(_AGAIN, b"")
                return
            try:
                self._perform(kind, frame[2:])
            except Exception as error:
                self._fail(error)
        if self._refusal is None:
            self._next = (self._next + 1) & 255
            self._write(self._confirm(self._next))
        else:
            self._reply(*self._refusal)

    def _perform(self, kind: int, payload: "bytes | memoryview") -> None:
        if kind == _MORE or self._gathered:
            payload = self._gathered + payload
            if len(payload) > _MESSAGE_LIMIT:
                raise ValueError("a message is too long")
            if kind == _MORE:
                self._gathered = payload
                return
            self._gathered = b""
        device = self._device
        if self._transfer is not None:
            if device.updates != self._updates:  # the program that polls us has drawn meanwhile
                self._abort()
            elif kind in (_ROWS, _DEFLATED):
                self._transfer.send((payload, kind == _DEFLATED))
            elif kind == _END and len(payload) in (0, _TOKEN_SIZE):
                if self._foreign:
                    self._reply(_WAIT, _FOREIGN_SILENCE)
                self._transfer.send(None)
                self._transfer = device.on_wait = None
                self._token = b"" + payload
                self._shown += 1
            else:
                raise ValueError(f"message {kind} has no meaning within a picture")
        elif kind == _BEGIN:
            self._begin(payload)
        elif kind == _CHANGE:
            if not payload or self._held() != payload[:_TOKEN_SIZE]:
                self._abort()
            elif len(payload) > _TOKEN_SIZE:
                self._begin(payload[_TOKEN_SIZE:])
        elif kind == _SLEEP:
            self._token = b""
            device.sleep()
        elif kind == _CONTRAST and len(payload) == 1 and device.kind == "oled":
            device.contrast(payload[0])
        else:
            raise ValueError(f"message {kind} has no meaning here")

    def _begin(self, header: "bytes | memoryview") -> None:
        device = self._device
        self._token = b""
        device.on_wait = beat = self._beat
        transfer = receive(device, header, beat)
        transfer.send(None)
        self._transfer = transfer
        self._updates = device.updates

    def _held(self) -> bytes:
        """The host's name for the picture on the glass, as long as nothing else has touched it."""
        device = self._device
        return self._token if device.known and device.updates == self._updates else b""

    def _abort(self) -> None:
        """Drop any picture in progress, leaving e-paper unpowered and a printer ready."""
        self._gathered = b""
        self._refusal = (_LOST, b"")
        if self._transfer:
            self._transfer = None
            try:
                self._device.abort()
            except Exception as error:
                self._fail(error)
        if self._device:
            self._device.on_wait = None

    def _fail(self, error: Exception) -> None:
        self._abort()
        if isinstance(error, MemoryError):
            words = "the board ran out of memory; reset it"
        elif type(error) in (DeviceError, ValueError):
            words = str(error)
        else:
            words = f"{type(error).__name__}: {error}"
        self._refusal = (_FAILED, words[:400].encode())
        self._token = b""

    def _beat(self) -> None:
        now = timing.ticks_ms()
        if timing.ticks_diff(now, self._spoke) >= _BEAT_MS:
            self._spoke = now
            self._reply(_WAIT, b"\x00")

    def _reply(self, kind: int, payload: bytes) -> None:
        self._write(frames.encode(self._next, kind, payload))
