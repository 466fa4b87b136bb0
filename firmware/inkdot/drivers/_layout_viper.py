"""Laying packed rows into a controller's RAM layout. `drivers.layout` explains the plan."""

from inkdot._port import const, micropython, ptr8, ptr32

_BASE = const(0)
_X_STEP = const(1)
_Y_STEP = const(2)
_ROW = const(3)
_COUNT = const(4)
_STRIDE = const(5)
_ALLOWANCE = const(6)
_SPAN = const(7)
_SHIFT = const(8)
_LEAD = const(9)
_SHORT = const(10)
_FIRST = const(11)
_LAST = const(12)

# A 64-bit viper loads a negative step without its sign. Flipping and subtracting this bit restores it.
_SIGN = const(0x8000000)
_BELOW = const(0xFFFFFFF)


@micropython.viper
def along(source: ptr8, target: ptr8, plan: ptr32, order: ptr8) -> int:
    """For a target whose bytes run along the source's rows."""
    x_step = ((plan[_X_STEP] & _BELOW) ^ _SIGN) - _SIGN
    y_step = ((plan[_Y_STEP] & _BELOW) ^ _SIGN) - _SIGN
    shift = plan[_SHIFT]
    allowance = plan[_ALLOWANCE]
    start = 0
    while plan[_COUNT]:
        address = plan[_BASE] + plan[_ROW] * y_step
        bits = source[start]
        at = start + plan[_LEAD]
        mask = plan[_FIRST]
        left = plan[_SPAN]
        while left:
            left -= 1
            if not left:
                mask &= plan[_LAST]
                at -= plan[_SHORT]
            bits = (bits & 0xFF) << 8 | source[at]
            change = (order[(bits >> shift) & 0xFF] ^ target[address]) & mask
            target[address] = target[address] ^ change
            while allowance and change:
                change &= change - 1
                allowance -= 1
            mask = 0xFF
            address += x_step
            at += 1
        start += plan[_STRIDE]
        plan[_ROW] = plan[_ROW] + 1
        plan[_COUNT] = plan[_COUNT] - 1
    plan[_ALLOWANCE] = allowance
    return 0


@micropython.viper
def across(source: ptr8, target: ptr8, plan: ptr32, reverse: int) -> int:
    """For a target whose bytes each hold one column of eight source rows."""
    x_step = ((plan[_X_STEP] & _BELOW) ^ _SIGN) - _SIGN
    y_step = ((plan[_Y_STEP] & _BELOW) ^ _SIGN) - _SIGN
    span = plan[_SPAN]
    allowance = plan[_ALLOWANCE]
    start = 0
    while plan[_COUNT]:
        phase = plan[_ROW] & 7
        rows = 8 - phase
        if rows > plan[_COUNT]:
            rows = plan[_COUNT]
        address = plan[_BASE] + (plan[_ROW] >> 3) * y_step
        block = start
        stride = plan[_STRIDE]
        start += rows * stride
        up = 8 - phase - rows
        if reverse:
            block = start - stride
            stride = 0 - stride
            up = phase
        mask = ((1 << rows) - 1) << up
        column = 0
        skip = plan[_SHIFT]
        while column < span:
            high = 0
            low = 0
            at = block
            for _ in range(rows):
                high = high << 8 | (low >> 24) & 0xFF
                low = (low & 0xFFFFFF) << 8 | source[at]
                at += stride
            block += 1

            # Transpose 8x8 bits by swapping single bits, pairs, then nibbles.
            swap = (high ^ high >> 7) & 0x00AA00AA
            high ^= swap ^ swap << 7
            swap = (low ^ low >> 7) & 0x00AA00AA
            low ^= swap ^ swap << 7
            swap = (high ^ high >> 14) & 0xCCCC
            high ^= swap ^ swap << 14
            swap = (low ^ low >> 14) & 0xCCCC
            low ^= swap ^ swap << 14
            swap = (high ^ low >> 4) & 0x0F0F0F0F
            high = (high ^ swap) << up
            low = (low ^ swap << 4) << up

            place = 24
            end = column + 8
            if end > span:
                end = span
            while column < end:
                if column >= skip:
                    change = (high >> place ^ target[address]) & mask
                    target[address] = target[address] ^ change
                    address += x_step
                    while allowance and change:
                        change &= change - 1
                        allowance -= 1
                place -= 8
                if place < 0:
                    place = 24
                    high = low
                column += 1
        plan[_ROW] = plan[_ROW] + rows
        plan[_COUNT] = plan[_COUNT] - rows
    plan[_ALLOWANCE] = allowance
    return 0
