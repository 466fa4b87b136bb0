"""Modules that load on first use. An `import` inside a function would cost 45,000 cycles at every call."""

from inkdot._platform import TYPE_CHECKING, load_native

if TYPE_CHECKING:
    from typing import Any


class Lazy:
    """Stands in for the module of that full name, which is imported when one of its names is first used."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, name: str) -> "Any":
        value = getattr(load_native(self._name), name)
        setattr(self, name, value)
        return value
