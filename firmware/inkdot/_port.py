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


# Bits 10 and up of `_mpy` name the native architecture: 4 to 8 are ARMv6-M to ARMv7E-M, 9 and 10 Xtensa.
_ARCHITECTURE = (getattr(sys.implementation, "_mpy", 0) >> 10) & 15
_HAS_THUMB = 4 <= _ARCHITECTURE <= 8
# MicroPython 1.25 on Xtensa compiles viper's `pointer[constant] = value` to a store elsewhere. What
# mpy-cross has compiled is sound.
_MISCOMPILES = (
    _ARCHITECTURE in (9, 10) and sys.implementation.version[:2] == (1, 25) and __file__.endswith(".py")
)


def native(viper: str, thumb: "str | None" = None) -> "Any":
    """The quickest form of some kernels that this port can run. The arguments are modules' full names.

    A port refuses a whole module for one decorator that it has no emitter for. So kernels stand in
    modules of their own, `*_viper.py` and their twins `*_thumb.py`, which only this function imports.
    Where viper is refused or unsound, its source runs as plain Python, and has to give the same result.
    """
    if thumb and _HAS_THUMB and (kernels := _compiled(thumb)):
        return kernels
    if viper not in sys.modules and (_MISCOMPILES or not _compiled(viper)):
        sys.modules[viper] = _interpreted(viper)
    return sys.modules[viper]


def _compiled(name: str) -> "Any":
    try:
        __import__(name)
    except SyntaxError:
        return None
    return sys.modules[name]


class _Interpreted:
    """Stands in for a module of kernels that the port cannot compile."""


def _interpreted(name: str) -> "Any":
    library = __file__.rsplit("inkdot/", 1)[0]
    with open(library + name.replace(".", "/") + ".py") as source:
        lines = [line for line in source if not line.lstrip().startswith("@micropython.")]
    names: dict[str, object] = {}
    exec("".join(lines), names)
    module = _Interpreted()
    for key, value in names.items():
        setattr(module, key, value)
    return module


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
