"""Platform detection, stand-ins for MicroPython's builtins under CPython, and native code's loader and guard.

A module that needs something only MicroPython has, such as `framebuf` or `gc.mem_free`, tests `MICROPYTHON`.
"""

import gc
import sys
from builtins import isinstance  # noqa: UP029 - named here, MicroPython finds it sooner

MICROPYTHON = sys.implementation.name == "micropython"


def const(value: "T") -> "T":
    """Stands in for `micropython.const`, which the compiler knows by name."""
    return value


TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any, TypeVar

    import micropython as micropython

    T = TypeVar("T")
    ptr8: Any
    ptr16: Any
    ptr32: Any
else:
    ptr8 = ptr16 = ptr32 = const  # for where viper code runs as plain Python

    if MICROPYTHON:
        import micropython
    else:

        class micropython:
            native = viper = asm_thumb = kbd_intr = staticmethod(const)


# A decorator that goes above `@micropython.native` or `.viper` where that only makes the call quicker.
# When `host flash` compiles for Xtensa it removes both, which saves 6 kB of an ESP32's executable RAM.
bytecode_on_xtensa = const
# Decorators for plain code, which `host flash` replaces by `@micropython.native` or `.viper` on ARM. That
# makes it quicker and keeps its frame off the heap. An ESP32 has no executable RAM to spare for it.
native_on_arm = viper_on_arm = const

_BUFFERS = (memoryview, bytearray, bytes)
_IS_ESP32 = sys.platform == "esp32"
# Bits 10 and up of `_mpy` name the native architecture: 4 to 8 are ARMv6-M to ARMv7E-M, 9 and 10 Xtensa.
_ARCHITECTURE = (getattr(sys.implementation, "_mpy", 0) >> 10) & 15
_HAS_THUMB = 4 <= _ARCHITECTURE <= 8
# MicroPython 1.25 on Xtensa compiles viper's `pointer[constant] = value` to a store elsewhere. What
# mpy-cross has compiled is sound.
_MISCOMPILES = (
    _ARCHITECTURE in (9, 10) and sys.implementation.version[:2] == (1, 25) and __file__.endswith(".py")
)


def load_native(viper: str, thumb: "str | None" = None) -> "Any":
    """Import the fastest form of a module of kernels that runs here. The arguments are modules' full names.

    MicroPython refuses a whole module for one decorator that it has no emitter for. So native code has
    modules of its own, which only this function imports: `*_viper.py`, their ARM versions `*_thumb.py`, and
    `Canvas`. Where viper is missing or buggy, the source runs as plain Python, and must give the same result.
    """
    if thumb and _HAS_THUMB and (kernels := _import_native(thumb)):
        return kernels
    if viper not in sys.modules and (_MISCOMPILES or not _import_native(viper)):
        from inkdot._interpreted import interpreted  # which few boards ever need

        sys.modules[viper] = interpreted(viper)
    return sys.modules[viper]


def check_buffer(buffer: "Any") -> None:
    """Raise ValueError unless it is a buffer of bytes. Assembly would take any object for an address."""
    if not isinstance(buffer, _BUFFERS):
        _check_other(buffer)


def _check_other(buffer: "Any") -> None:
    try:
        if not isinstance(buffer, str) and len(bytes(memoryview(buffer)[:1])) < 2:
            return
    except TypeError:
        pass
    raise ValueError(
        f"a buffer holds plain bytes, which this {type(buffer).__name__} does not; use bytearray()"
    )


def preload(*names: str) -> None:
    """On an ESP32, load now the kernels that a feature may ask `load_native` for later.

    There they go to executable RAM, which is gone once a program's buffers have made the heap grow.
    Elsewhere they go to the heap, so they wait until they are needed.
    """
    if _IS_ESP32:
        for viper in names:
            load_native(viper)


def has_room_for(viper: str) -> bool:
    """Whether to use kernels that a feature can do without: on an ESP32, only if they are loaded already."""
    return not _IS_ESP32 or viper in sys.modules


def _import_native(name: str) -> "Any":
    """The module, or None if MicroPython has no emitter for it."""
    if name in sys.modules:
        return sys.modules[name]
    if _IS_ESP32:
        gc.collect()  # or the garbage of loading scatters the code, and the heap grows before it has to
    try:
        __import__(name)
    except SyntaxError:
        return None
    return sys.modules[name]
