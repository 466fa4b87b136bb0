"""One picture on its way from the link to the device, a strip of rows at a time."""

import io
import json
import struct

from inkdot import _protocol as protocol
from inkdot._port import ON_BOARD, TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

if TYPE_CHECKING or ON_BOARD:
    try:
        import deflate

        CAN_INFLATE = True
    except ImportError:
        CAN_INFLATE = False

    def _inflater(data: memoryview) -> "Any":
        return deflate.DeflateIO(io.BytesIO(data), deflate.RAW, protocol.WINDOW_BITS)

else:
    import zlib

    CAN_INFLATE = True

    def _inflater(data: memoryview) -> "Any":
        return io.BytesIO(zlib.decompress(data, -protocol.WINDOW_BITS))


class Transfer:
    """Checks all that the wire claims before a kernel or the driver sees it."""

    def __init__(
        self, device: "Any", request: memoryview, strip: memoryview, beat: "Callable[[], None]"
    ) -> None:
        if len(request) < protocol.BEGIN_SIZE:
            raise ValueError("the picture's header is too short")
        x, y, width, height, refresh, levels = struct.unpack_from(protocol.BEGIN_FORMAT, request)
        if not width or not height or x + width > device.width or 0 < device.height < y + height:
            raise ValueError(f"{width}x{height} at {x},{y} does not fit the device")
        if refresh >= len(protocol.REFRESHES) or levels not in (2, 4):
            raise ValueError("unknown kind of refresh, or number of levels")
        self._device = device
        self._beat = beat
        self._stride = self._packed_stride = (width * (levels >> 1) + 7) >> 3
        self._halftoner = None
        if len(request) > protocol.BEGIN_SIZE:
            from inkdot.dither import create

            method = json.loads(bytes(request[protocol.BEGIN_SIZE :]))
            method["levels"] = levels
            self._halftoner = create(method.pop("name"), width, **method)
            self._stride = width
            self._packed = memoryview(bytearray(len(strip) // width * self._packed_stride))
        self._capacity = len(strip) // self._stride * self._stride
        self._strip = strip[: self._capacity]
        self._filled = 0
        self._missing = height * self._stride
        device.begin(x, y, width, height, refresh=protocol.REFRESHES[refresh], levels=levels)

    def add(self, data: memoryview) -> None:
        while data:
            piece = data[: self._capacity - self._filled]
            count = len(piece)
            self._strip[self._filled : self._filled + count] = piece
            data = data[count:]
            self._took(count)

    def add_deflated(self, data: memoryview) -> None:
        readinto = _inflater(data).readinto
        while count := readinto(self._strip[self._filled :]):
            self._took(count)

    def finish(self) -> None:
        if self._missing:
            raise ValueError(f"the picture ended {self._missing} bytes early")
        self._device.finish()

    def _took(self, count: int) -> None:
        if count > self._missing:
            raise ValueError("more rows came than the picture has")
        self._missing -= count
        self._filled += count
        if self._filled == self._capacity or not self._missing:
            rows = self._strip[: self._filled]
            self._filled = 0
            self._device.write(rows if self._halftoner is None else self._halftone(rows))
            self._beat()

    def _halftone(self, grey: memoryview) -> memoryview:
        assert self._halftoner is not None
        end = 0
        for start in range(0, len(grey), self._stride):
            self._halftoner.row(grey[start:], self._packed[end:])
            end += self._packed_stride
        return self._packed[:end]
