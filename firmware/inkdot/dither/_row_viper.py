"""The checks of a row, before any kernel sees it."""

# Viper has one word for any object, which tells mypy nothing.
# mypy: disable-error-code="attr-defined, has-type, index, misc"

from inkdot._port import micropython, ptr8


@micropython.viper
def row(halftoner: object, grey: object, packed: object) -> object:
    """Halftoner.row on a board. As bytecode, these checks would cost more than a whole row of Bayer."""
    last_grey, last_packed, kernel, state, table = halftoner._call
    # Assembly would take any object for an address. These raise unless it is a buffer.
    ptr8(grey)
    ptr8(packed)
    try:  # quicker than len(), and the store also raises if `packed` is read-only
        grey[last_grey]
        packed[last_packed] = 0
    except IndexError:
        halftoner._refuse(grey, packed)
    kernel(grey, packed, state, table)
    return None
