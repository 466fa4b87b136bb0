"""`Halftoner.row` in viper, which checks the buffers and then calls the kernel; and the loop of `reset`."""

# Viper has one word for any object, which tells mypy nothing.
# mypy: disable-error-code="attr-defined, has-type, index, misc"

from inkdot._platform import bytecode_on_xtensa, micropython, ptr8, ptr16


@micropython.viper
def row(halftoner: object, grey: object, packed: object) -> object:
    """Check and halftone one row. As bytecode, the checks would cost more than a whole row of Bayer."""
    last_grey, last_packed, kernel, state, table = halftoner._call
    try:
        ptr8(grey)  # these raise unless it is a buffer or a number, and are quicker than `check_buffer`
        ptr8(packed)
        grey[last_grey]  # quicker than len()
        packed[last_packed] = 0  # which also raises if `packed` is read-only
    except (IndexError, TypeError):
        halftoner._raise_error(grey, packed)
    kernel(grey, packed, state, table)
    return None


@bytecode_on_xtensa
@micropython.viper
def fill(state: ptr16, word: int, end: int, at: int) -> int:
    """`at` is fourth to keep it out of a register, where viper before 1.28 may spoil a word's index."""
    while at < end:
        state[at] = word
        at += 1
    return 0
