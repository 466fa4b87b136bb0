"""MicroPython's looser bytes: a store keeps a number's low bits, and text counts as its UTF-8."""

import struct
from collections.abc import Callable, Iterable
from typing import Any, SupportsIndex

_INTEGER_CODES = "bBhHiIlLqQ"


class _AnyBytearray(type):
    def __instancecheck__(cls, instance: object) -> bool:
        return isinstance(instance, bytearray) if cls is Bytearray else super().__instancecheck__(instance)


def _wrapped(source: Any) -> Any:
    if isinstance(source, str):
        return source.encode()
    if isinstance(source, bytes | bytearray | memoryview | int) or hasattr(source, "typecode"):
        return source
    return _view(source) if hasattr(source, "__buffer__") else [number & 0xFF for number in source]


class Bytearray(bytearray, metaclass=_AnyBytearray):
    """Drivers rely on this, as in `bytearray([~byte])`."""

    def __init__(self, source: Any = 0, *encoding: str) -> None:
        super().__init__(_wrapped(source))

    def __setitem__(self, key: Any, value: Any) -> None:
        super().__setitem__(key, value & 0xFF if isinstance(value, int) else value)

    def __iadd__(self, more: Any) -> "Bytearray":  # type: ignore[misc]
        self.extend(more)
        return self

    def append(self, number: SupportsIndex) -> None:
        super().append(number.__index__() & 0xFF)

    def extend(self, more: Iterable[SupportsIndex] | str) -> None:
        super().extend(_wrapped(more))


Bytearray.__name__ = "bytearray"  # as it is printed


def _view(source: Any) -> memoryview:
    return memoryview(source.__buffer__(0) if hasattr(source, "__buffer__") else source)


class _AnyMemoryview(type):
    def __instancecheck__(cls, instance: object) -> bool:
        return isinstance(instance, memoryview)

    def __call__(cls, source: Any) -> memoryview:
        return _view(source)


class Memoryview(metaclass=_AnyMemoryview):
    """`memoryview`, which also takes a FrameBuffer. CPython's own heeds `__buffer__` only from 3.12."""


def byte_view(source: Any) -> memoryview:
    return _view(source).cast("B")


def byte_order(name: object) -> str:
    return "little" if name == "little" else "big"


def pack(format: str, *values: Any) -> bytes:
    """`struct.pack`, with each number cut to the size of its field."""
    order, cut = format[:1] if format[:1] in "<>!=@" else "", list(values)
    count, at = "", 0
    for code in format.removeprefix(order).replace(" ", ""):
        if code.isdigit():
            count += code
            continue
        fields, count = 0 if code == "x" else 1 if code == "s" else int(count or 1), ""
        for field in range(at, min(at + fields, len(cut))):
            if code in _INTEGER_CODES and isinstance(cut[field], int):
                whole = 1 << 8 * struct.calcsize(order + code)
                lowest = -whole // 2 if code.islower() else 0
                cut[field] = (cut[field] - lowest) % whole + lowest
            elif isinstance(cut[field], str):
                cut[field] = cut[field].encode()
        at += fields
    return struct.pack(format, *cut)


def pack_into(format: str, buffer: Any, offset: int, *values: Any) -> None:
    data = pack(format, *values)
    struct.pack_into(f"{len(data)}s", buffer, offset, data)


def unpack(format: str, data: Any) -> tuple[Any, ...]:
    """`struct.unpack`, which ignores any bytes beyond the last field."""
    return struct.unpack_from(format, data)


def taking_text(function: Callable[..., Any]) -> Callable[..., Any]:
    """The function, with text allowed for the bytes of its first argument."""

    def call(data: Any, *arguments: Any, **options: Any) -> Any:
        return function(data.encode() if isinstance(data, str) else data, *arguments, **options)

    return call
