"""The part of `uctypes` with which a driver views a buffer anew. Structures are not simulated."""

from dataclasses import dataclass
from typing import Any

__all__ = ("addressof", "bytearray_at", "bytes_at")


@dataclass(frozen=True)
class Address:
    """Stands in for a buffer's address."""

    data: memoryview

    def __add__(self, offset: int) -> "Address":
        return Address(self.data[offset:])


def addressof(buffer: Any) -> Address:
    return Address(memoryview(buffer).cast("B"))


def bytearray_at(address: Address, size: int) -> memoryview | bytearray:
    """The same bytes, or a copy of those that are constant."""
    return bytearray(address.data[:size]) if address.data.readonly else address.data[:size]


def bytes_at(address: Address, size: int) -> bytes:
    return bytes(address.data[:size])
