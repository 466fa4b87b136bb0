"""Viper's pointers and its decorator. The code runs as plain Python, so its integers do not wrap."""

import functools
import inspect
from collections.abc import Callable
from typing import Any, Literal

from inkdot_host.programs._micropython._bytes import byte_view
from inkdot_host.programs._micropython._uctypes import Address


class _Pointer:
    """A buffer seen as items of one size. Unlike viper's, it cannot reach beyond the buffer."""

    def __init__(self, code: Literal["B", "H", "i"], size: int, target: Any) -> None:
        if type(target) is int:
            raise NotImplementedError("a pointer to an address is not simulated; point to a buffer")
        data = target.data if isinstance(target, _Pointer | Address) else byte_view(target)
        self.data: memoryview = data
        self._items = data[: len(data) - len(data) % size].cast(code)
        self._whole = 1 << 8 * size
        self._lowest = -self._whole // 2 if code.islower() else 0

    def __getitem__(self, index: int) -> int:
        return int(self._items[index])

    def __setitem__(self, index: int, value: int) -> None:
        self._items[index] = (value - self._lowest) % self._whole + self._lowest


CASTS: dict[str, Callable[[Any], Any]] = {
    "ptr8": functools.partial(_Pointer, "B", 1),
    "ptr16": functools.partial(_Pointer, "H", 2),
    "ptr32": functools.partial(_Pointer, "i", 4),
    "uint": lambda number: number & 0xFFFFFFFF,
}


def viper(function: Callable[..., Any]) -> Callable[..., Any]:
    """Cast the arguments as annotated. A module with casts of its own, as in the firmware, needs none."""
    annotations = function.__annotations__
    casts = [CASTS.get(annotations.get(name, "")) for name in inspect.getargs(function.__code__).args]
    if not any(casts) or "ptr8" in function.__globals__:
        return function

    @functools.wraps(function)
    def call(*arguments: Any) -> Any:
        return function(*(cast(each) if cast else each for cast, each in zip(casts, arguments, strict=True)))

    return call


def assembly(function: Callable[..., Any]) -> Callable[..., Any]:
    def call(*arguments: Any) -> None:
        raise NotImplementedError(f"assembly is not simulated; write {function.__name__} in Python or viper")

    return call
