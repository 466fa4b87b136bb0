"""The per-byte work of the link: a frame's header, and the escaping of its body."""

from inkdot._port import const, micropython, ptr8

_START = const(0x23)
_ESCAPE = const(0x3D)
_FLIP = const(0x40)
_ZERO = const(0x30)
# A bit for each control code that a REPL acts on: Ctrl-A to Ctrl-E, tab, LF, CR, and Ctrl-P and ESC,
# which recall an earlier line.
_UNSAFE = const(0x0801263E)


@micropython.viper
def seal(body: ptr8, count: int, wire: ptr8) -> int:
    """Write a header and the escaped body, at most 3 + 2 * `count` bytes. Returns how many."""
    at = 3
    index = 0
    while index < count:
        byte = body[index]
        index += 1
        if byte < 32:
            unsafe = (_UNSAFE >> byte) & 1
        elif byte == _START or byte == _ESCAPE:
            unsafe = 1
        else:
            unsafe = 0
        if unsafe:
            wire[at] = _ESCAPE
            at += 1
            byte ^= _FLIP
        wire[at] = byte
        at += 1
    wire[0] = _START
    wire[1] = _ZERO + ((at - 3) >> 6)
    wire[2] = _ZERO + ((at - 3) & 63)
    return at


@micropython.viper
def unescape(body: ptr8, count: int) -> int:
    """Undo the escaping in place. Returns the new length."""
    source = 0
    target = 0
    while source < count:
        byte = body[source]
        source += 1
        if byte == _ESCAPE and source < count:
            byte = body[source] ^ _FLIP
            source += 1
        body[target] = byte
        target += 1
    return target
