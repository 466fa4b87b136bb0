"""What differs between MicroPython and CPython, so that no other module has to know."""

import sys

TYPE_CHECKING = False
ON_BOARD = sys.implementation.name == "micropython"

__all__ = ("ON_BOARD", "TYPE_CHECKING", "const", "micropython", "ptr8", "ptr16", "ptr32", "uint")

if TYPE_CHECKING:
    from typing import Any

    import micropython
    from micropython import const

    ptr8: Any
    ptr16: Any
    ptr32: Any
    uint: Any
else:

    def _same(value: object) -> object:
        return value

    # The compiler knows these by name. Where viper code runs as plain Python, they do nothing.
    const = ptr8 = ptr16 = ptr32 = uint = _same

    if ON_BOARD:
        import micropython
    else:

        class micropython:
            native = viper = asm_thumb = staticmethod(_same)
