"""The part of `uctypes` with which a driver views a buffer anew. Structures are not simulated."""

import ctypes
from typing import Any, Self

from inkdot_host.programs._micropython._bytes import byte_view

__all__ = ("addressof", "bytearray_at", "bytes_at")


class Address(int):
    """A buffer's address, which keeps hold of the bytes from there on."""

    data: memoryview

    def __new__(cls, data: memoryview) -> Self:
        address = super().__new__(cls, ctypes.addressof((ctypes.c_char * 0).from_buffer(data)))
        address.data = data
        return address

    def __add__(self, offset: int) -> "Address":
        return Address(self.data[offset:])


def addressof(buffer: Any) -> Address:
    """Of constant bytes, it is that of a copy."""
    data = byte_view(buffer)
    return Address(memoryview(bytearray(data)) if data.readonly else data)


def bytearray_at(address: Address, size: int) -> memoryview:
    return address.data[:size]


def bytes_at(address: Address, size: int) -> bytes:
    return bytes(address.data[:size])
