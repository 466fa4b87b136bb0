"""The inner loop of a thin line. `_walker_viper` describes the arguments.

The assembler lacks a few ARMv6-M forms, which stand here as `data`, with the instruction beside them.
"""

# mypy: disable-error-code="name-defined, call-overload, no-untyped-def, no-untyped-call, return"

from inkdot._port import micropython


@micropython.asm_thumb
def walk(r0, r1, r2) -> int:
    # Solid lines in 0, 1 or XOR only.
    # r0 byte   r1 mask   r2 slack   r3 shorter extent   r4 pixels left   r5 pen[0]   r6, r7 scratch
    # r8 bytes to the next row   r9 direction   r12 pen[8]   lr longer extent
    mov(r4, r8)
    mov(r5, r9)
    push({r4, r5})
    ldrb(r5, [r2, 8])
    mov(r12, r5)
    ldrb(r5, [r2, 0])
    ldr(r6, [r1, 16])
    ldr(r2, [r1, 20])
    ldr(r3, [r1, 36])
    sub(r3, r3, r2)
    mul(r3, r6)
    add(r0, r0, r3)
    ldr(r2, [r1, 52])
    mov(lr, r2)
    ldr(r7, [r1, 40])
    mov(r9, r7)
    cmp(r7, 1)
    bne(DOWNWARDS)
    neg(r6, r6)
    label(DOWNWARDS)
    mov(r8, r6)
    ldr(r4, [r1, 44])
    ldr(r2, [r1, 48])
    ldr(r3, [r1, 56])
    ldr(r6, [r1, 32])
    lsr(r1, r6, 3)
    add(r0, r0, r1)
    mov(r1, 7)
    and_(r6, r1)
    mov(r1, 0x80)
    lsr(r1, r6)
    cmp(r7, 2)
    bge(STEEP)

    label(SHALLOW)
    ldrb(r6, [r0, 0])
    mov(r7, r12)
    and_(r7, r6)
    eor(r7, r5)
    and_(r7, r1)
    eor(r6, r7)
    strb(r6, [r0, 0])
    sub(r2, r2, r3)
    bpl(SAME_ROW)
    data(2, 0x4472)  # add r2, lr
    data(2, 0x4440)  # add r0, r8
    label(SAME_ROW)
    lsr(r1, r1, 1)
    beq(NEXT_BYTE)
    sub(r4, 1)
    bne(SHALLOW)
    b(DONE)
    label(NEXT_BYTE)
    mov(r1, 0x80)
    add(r0, 1)
    sub(r4, 1)
    bne(SHALLOW)
    b(DONE)

    label(STEEP)
    ldrb(r6, [r0, 0])
    mov(r7, r12)
    and_(r7, r6)
    eor(r7, r5)
    and_(r7, r1)
    eor(r6, r7)
    strb(r6, [r0, 0])
    sub(r2, r2, r3)
    bpl(NEXT_ROW)
    data(2, 0x4472)  # add r2, lr
    mov(r7, r9)
    cmp(r7, 3)
    beq(LEFTWARDS)
    lsr(r1, r1, 1)
    bne(NEXT_ROW)
    mov(r1, 0x80)
    add(r0, 1)
    b(NEXT_ROW)
    label(LEFTWARDS)
    lsl(r1, r1, 1)
    cmp(r1, 0x80)
    bls(NEXT_ROW)
    mov(r1, 1)
    sub(r0, 1)
    label(NEXT_ROW)
    data(2, 0x4440)  # add r0, r8
    sub(r4, 1)
    bne(STEEP)

    label(DONE)
    pop({r4, r5})
    mov(r8, r4)
    mov(r9, r5)
