"""What differs between MicroPython and CPython, so that no other module has to know.

A module that stays in RAM beside the receiver says `TYPE_CHECKING = const(False)` itself. Only then
does the compiler leave out what that guards, whose every name would take RAM for good.
"""

import sys

ON_BOARD = sys.implementation.name == "micropython"


def const(value: "T") -> "T":
    """The compiler knows this by name. Anywhere else it does nothing."""
    return value


TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any, TypeVar

    import micropython as micropython

    T = TypeVar("T")
    ptr8: Any
    ptr16: Any
    ptr32: Any
    uint: Any
else:
    ptr8 = ptr16 = ptr32 = uint = const  # for where viper code runs as plain Python

    if ON_BOARD:
        import micropython
    else:

        class micropython:
            native = viper = asm_thumb = staticmethod(const)


def borrow(name: str) -> "Any":
    """A module that is seldom needed. On a board its code takes RAM only while the caller holds it."""
    modules = sys.modules
    if name not in modules:
        __import__(name)
        if ON_BOARD:
            package, _, member = name.rpartition(".")
            delattr(modules[package], member)
            return modules.pop(name)
    return modules[name]
