"""Unescaping a frame in place: the twin of `unescape` in _viper/framing.py.

r0 the next byte to read     r2 the next byte to write     r4 the body's start
r1 the body's end            r3 a byte                     r5 the bit that an escape flips
"""

from inkdot._port import micropython


@micropython.asm_thumb
def unescape(r0, r1) -> int:
    add(r1, r0, r1)
    mov(r2, r0)
    mov(r4, r0)
    mov(r5, 0x40)
    b(more)
    label(next_byte)
    ldrb(r3, [r0, 0])
    add(r0, 1)
    cmp(r3, 0x3D)
    bne(store)
    cmp(r0, r1)
    beq(store)  # an escape at the very end stands for itself
    ldrb(r3, [r0, 0])
    add(r0, 1)
    eor(r3, r5)
    label(store)
    strb(r3, [r2, 0])
    add(r2, 1)
    label(more)
    cmp(r0, r1)
    bne(next_byte)
    sub(r0, r2, r4)
