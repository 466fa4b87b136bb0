"""Halftoner.row on a board. As bytecode, these checks would cost more than a whole row of Bayer."""

# Viper has one word for any object, which tells mypy nothing.
# mypy: disable-error-code="arg-type, attr-defined, index"

from inkdot._port import micropython, ptr8

_len = len  # a module's own names are found sooner than built-in ones


@micropython.viper
def row(halftoner: object, grey: object, packed: object) -> object:
    width, size, kernel, state, table = halftoner._call
    if int(_len(grey)) < int(width) or int(_len(packed)) < int(size):
        halftoner._refuse(grey, packed)
    # Assembly would take any object for an address. These raise unless it is a buffer, and writable.
    ptr8(grey)
    ptr8(packed)
    packed[0] = 0
    kernel(grey, packed, state, table)
    return None
