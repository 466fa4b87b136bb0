"""Ordered dithering: the twin of _tile_viper.py, which describes the state.

Packed bytes that are a period apart have the same eight thresholds. So the row is done in that many
passes, each with its thresholds in registers.

r0 grey      r2 state; in a pass, the bits (1 for black)     r4 the period
r1 packed    r3 the tile's row; in a pass, a grey            r5 the end of the whole packed bytes
r6 column, r7 where the passes stop starting; in a pass, r6 to r12 and lr are the thresholds
"""

# mypy: disable-error-code="name-defined, call-overload, no-untyped-def, no-untyped-call, return"

from inkdot._port import micropython


@micropython.asm_thumb
def row(r0, r1, r2, r3) -> int:
    mov(r4, r8)
    mov(r5, r9)
    mov(r6, r10)
    mov(r7, r11)
    push({r4, r5, r6, r7})
    ldrh(r4, [r2, 2])  # tile row
    ldrh(r5, [r2, 6])  # stride
    mul(r5, r4)
    add(r3, r3, r5)
    add(r4, 1)
    ldrh(r5, [r2, 4])  # rows
    cmp(r4, r5)
    bne(next_row_known)
    mov(r4, 0)
    label(next_row_known)
    strh(r4, [r2, 2])

    ldrh(r4, [r2, 0])  # width
    lsr(r5, r4, 3)
    add(r5, r5, r1)
    mov(r6, 7)
    and_(r6, r4)
    beq(whole_bytes)
    push({r0, r1, r3})  # the odd pixels at the end, from right to left
    add(r0, r0, r4)
    ldrh(r4, [r2, 14])  # their column
    add(r3, r3, r4)
    add(r3, r3, r6)
    mov(r1, 0)
    label(odd_pixel)
    sub(r0, 1)
    sub(r3, 1)
    ldrb(r4, [r0, 0])
    ldrb(r7, [r3, 0])
    lsr(r1, r1, 1)
    cmp(r4, r7)
    bls(black)
    add(r1, 128)
    label(black)
    sub(r6, 1)
    bne(odd_pixel)
    strb(r1, [r5, 0])
    pop({r0, r1, r3})

    label(whole_bytes)
    ldrh(r4, [r2, 12])  # period
    add(r7, r1, r4)
    cmp(r7, r5)
    bls(next_pass)
    mov(r7, r5)
    label(next_pass)
    cmp(r1, r7)
    beq(done)
    push({r0, r1, r2, r3, r6, r7})
    add(r3, r3, r6)
    ldrb(r6, [r3, 0])
    ldrb(r7, [r3, 1])
    ldrb(r2, [r3, 2])
    mov(r8, r2)
    ldrb(r2, [r3, 3])
    mov(r9, r2)
    ldrb(r2, [r3, 4])
    mov(r10, r2)
    ldrb(r2, [r3, 5])
    mov(r11, r2)
    ldrb(r2, [r3, 6])
    mov(r12, r2)
    ldrb(r2, [r3, 7])
    mov(lr, r2)

    label(byte)
    ldrb(r3, [r0, 0])
    cmp(r6, r3)
    adc(r2, r2)
    ldrb(r3, [r0, 1])
    cmp(r7, r3)
    adc(r2, r2)
    ldrb(r3, [r0, 2])
    data(2, 0x4598)  # cmp r8, r3: the assembler cannot spell a high register here
    adc(r2, r2)
    ldrb(r3, [r0, 3])
    data(2, 0x4599)  # cmp r9, r3
    adc(r2, r2)
    ldrb(r3, [r0, 4])
    data(2, 0x459A)  # cmp r10, r3
    adc(r2, r2)
    ldrb(r3, [r0, 5])
    data(2, 0x459B)  # cmp r11, r3
    adc(r2, r2)
    ldrb(r3, [r0, 6])
    data(2, 0x459C)  # cmp r12, r3
    adc(r2, r2)
    ldrb(r3, [r0, 7])
    data(2, 0x459E)  # cmp lr, r3
    adc(r2, r2)
    mvn(r2, r2)
    strb(r2, [r1, 0])
    lsl(r3, r4, 3)
    add(r0, r0, r3)
    add(r1, r1, r4)
    cmp(r1, r5)
    bcc(byte)

    pop({r0, r1, r2, r3, r6, r7})
    add(r0, 8)
    add(r1, 1)
    ldrh(r4, [r2, 10])  # 8 % columns
    add(r6, r6, r4)
    ldrh(r4, [r2, 8])  # columns
    cmp(r6, r4)
    bcc(column_known)
    sub(r6, r6, r4)
    label(column_known)
    ldrh(r4, [r2, 12])
    b(next_pass)

    label(done)
    pop({r4, r5, r6, r7})
    mov(r8, r4)
    mov(r9, r5)
    mov(r10, r6)
    mov(r11, r7)
