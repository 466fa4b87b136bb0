"""One picture on its way from the link to the device, a strip of rows at a time."""

from io import BytesIO
from struct import unpack_from

from inkdot._port import ON_BOARD, borrow, const
from inkdot.errors import _words

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Generator
    from typing import Any, TypeAlias

    Transfer: TypeAlias = "Generator[None, tuple[bytes | memoryview, bool] | None, None]"

_HEADER_SIZE = const(12)
_WINDOW_BITS = const(10)
_STRIP_BYTES = const(1024)

if TYPE_CHECKING or ON_BOARD:
    try:
        import deflate

        CAN_INFLATE = True
    except ImportError:
        CAN_INFLATE = False

    def _inflater(data: "bytes | memoryview") -> "Any":
        return deflate.DeflateIO(BytesIO(data), deflate.RAW, _WINDOW_BITS)

else:
    import zlib

    CAN_INFLATE = True

    def _inflater(data: "bytes | memoryview") -> "Any":
        return BytesIO(zlib.decompress(data, -_WINDOW_BITS))


def receive(device: "Any", header: "bytes | memoryview", beat: "Callable[[], None]") -> "Transfer":
    """Send it None to begin, each message of rows with whether that is deflated, and None to finish.

    It checks all that the wire claims before a kernel or the driver sees it. It is a generator since
    local variables, unlike attributes, are quick to reach and their names take no RAM.
    """
    size = len(header)
    if size < _HEADER_SIZE:
        raise ValueError(_words("header"))
    x, y, width, height, refresh, levels = unpack_from("<HHHIBB", header)
    if not width or not height or x + width > device.width or 0 < device.height < y + height:
        raise ValueError(_words("box", width, height, x, y))
    if refresh > 3 or levels not in (2, 4):
        raise ValueError(_words("mode"))
    stride = packed_stride = (width * (levels >> 1) + 7) >> 3
    halftoner = None
    if size > _HEADER_SIZE:
        halftoner = _halftoner(header[_HEADER_SIZE:], width, levels)
        stride = width
    missing = height * stride
    capacity = missing if missing < _STRIP_BYTES else (_STRIP_BYTES // stride or 1) * stride
    if halftoner is not None:
        packed = memoryview(bytearray(capacity // stride * packed_stride))
    strip = None
    filled = 0
    device.begin(x, y, width, height, refresh=("auto", "full", "fast", "partial")[refresh], levels=levels)

    while message := (yield):
        data, deflated = message
        size = len(data)
        if strip is None:
            if not deflated and halftoner is None and size == missing > 0:
                missing = 0
                device.write(data)  # all in one message, as a frame of an animation is
                continue
            # The inflater points at the strip's end, which must not keep the heap's next block alive.
            strip = memoryview(bytearray(capacity + 1))[:capacity]
        if deflated:
            inflater = _inflater(data)
        taken = 0
        while True:
            if deflated:
                count = inflater.readinto(strip[filled:])
            else:
                count = size - taken if size - taken < capacity - filled else capacity - filled
            if not count:
                break
            if count > missing:
                raise ValueError(_words("write"))
            if not deflated:
                strip[filled : filled + count] = data[taken : taken + count]
                taken += count
            missing -= count
            filled += count
            if filled == capacity or not missing:
                rows = strip[:filled]
                if halftoner is not None:
                    for row in range(filled // stride):
                        halftoner.row(rows[row * stride :], packed[row * packed_stride :])
                    rows = packed[: filled // stride * packed_stride]
                filled = 0
                device.write(rows)
                if deflated:  # one message may hold many strips
                    beat()
        inflater = None  # before the next one takes its 3 kB

    if missing:
        raise ValueError(_words("finish", missing))
    device.finish()
    yield


def _halftoner(text: "bytes | memoryview", width: int, levels: int) -> "Any":
    import json

    method = json.loads(bytes(text))
    method["levels"] = levels
    return borrow("inkdot.dither._methods").create(method.pop("name"), width, **method)
