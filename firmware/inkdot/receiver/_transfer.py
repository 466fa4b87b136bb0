"""One picture on its way to the device, a strip of rows at a time."""

import json
import sys
from builtins import bytearray, len, memoryview, min  # noqa: UP029 - named here, MicroPython finds them sooner
from io import BytesIO
from struct import unpack_from

from inkdot._platform import MICROPYTHON, TYPE_CHECKING, const
from inkdot.receiver import protocol

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from inkdot.dither import Halftoner

if sys.platform == "esp32":  # its kernels need executable RAM, which may be gone by the first grey picture
    import inkdot.dither  # noqa: F401

_STRIP_BYTES = const(1024)

CAN_INFLATE = True
if TYPE_CHECKING or MICROPYTHON:
    try:
        import deflate
    except ImportError:
        CAN_INFLATE = False

    def _inflater(data: "bytes | memoryview") -> "Any":
        return deflate.DeflateIO(BytesIO(data), deflate.RAW, protocol.WINDOW_BITS)

else:
    import zlib

    def _inflater(data: "bytes | memoryview") -> "Any":
        return BytesIO(zlib.decompress(data, -protocol.WINDOW_BITS))


class Transfer:
    """A picture in transfer. It checks all that the host claims before a kernel or the driver sees it."""

    def __init__(self, device: "Any", header: "bytes | memoryview") -> None:
        """Begin the update that the payload of a Begin message describes."""
        if len(header) < protocol.BEGIN_SIZE:
            raise ValueError("the picture's header is too short")
        x, y, width, height, refresh, levels = unpack_from(protocol.BEGIN_FORMAT, header)
        if not width or not height or x + width > device.width or 0 < device.height < y + height:
            raise ValueError(f"{width}x{height} at {x},{y} does not fit the device")
        if refresh >= len(protocol.REFRESHES) or levels not in (2, 4):
            raise ValueError("unknown kind of refresh, or number of levels")
        method = header[protocol.BEGIN_SIZE :]
        packed_stride = (width * (levels >> 1) + 7) >> 3
        stride = width if method else packed_stride
        strip_rows = _STRIP_BYTES // stride or 1
        self._halftoner: Halftoner | None = None  # if the rows come as greys
        if method:
            from inkdot.dither import create  # most hosts send dots

            options = json.loads(bytes(method))
            options["levels"] = levels
            self._halftoner = create(options.pop("name"), width, **options)
            self._packed = memoryview(bytearray(strip_rows * packed_stride))
            self._packed_stride = packed_stride
        self._device = device
        self._strip: Any = None  # a frame of an animation comes in one message, and needs none
        self._strip_size = min(height, strip_rows) * stride
        self._filled = 0
        self._missing = height * stride
        # The host sends only what has changed. Naming a refresh spares an OLED or LCD a second comparison.
        named = protocol.REFRESHES[refresh] if device.kind == "epaper" else "full"
        device.begin(x, y, width, height, refresh=named, levels=levels)

    def add(self, data: "bytes | memoryview") -> None:
        """Take the next bytes of the rows, cut anywhere."""
        if len(data) == self._missing == self._strip_size and not (self._filled or self._halftoner):
            self._missing = 0
            self._device.write(data)
            return
        stream = BytesIO(data)
        while self._read(stream):
            pass

    def add_deflated(self, data: "bytes | memoryview", heartbeat: "Callable[[], None]") -> None:
        """Take rows from a DEFLATE stream. It may hold many strips, so `heartbeat` is called between them."""
        stream = _inflater(data)
        while self._read(stream):
            heartbeat()

    def finish(self) -> None:
        if self._missing:
            raise ValueError(f"the picture ended {self._missing} bytes early")
        self._device.finish()

    def _read(self, stream: "Any") -> int:
        """Read into the strip, and pass it on if that completes it. Returns how many bytes there were."""
        if not self._strip:
            # A spare byte, or the inflater's pointer to the strip's end keeps the heap's next block alive.
            self._strip = memoryview(bytearray(self._strip_size + 1))[:-1]
        count: int = stream.readinto(self._strip[self._filled :])
        if count > self._missing:
            raise ValueError("more rows came than the picture has")
        self._missing -= count
        self._filled += count
        if count and (not self._missing or self._filled == self._strip_size):
            rows, self._filled = self._strip[: self._filled], 0
            self._device.write(self._halftone(self._halftoner, rows) if self._halftoner else rows)
        return count

    def _halftone(self, halftoner: "Halftoner", greys: memoryview) -> memoryview:
        end = 0
        for start in range(0, len(greys), halftoner.width):
            halftoner.row(greys[start:], self._packed[end:])
            end += self._packed_stride
        return self._packed[:end]
