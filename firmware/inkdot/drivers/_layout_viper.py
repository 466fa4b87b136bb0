"""The inner loops of `drivers.layout`, which explains `params`."""

from inkdot._platform import const, micropython, ptr8, ptr32

_BASE = const(0)
_ROW = const(3)
_COUNT = const(4)
_STRIDE = const(5)
_COUNTDOWN = const(6)
_SPAN = const(7)
_SHIFT = const(8)
_LEAD = const(9)
_SHORT = const(10)
_FIRST = const(11)
_LAST = const(12)
_MARKS = const(13)
_TILES = const(14)
_X_BIASED = const(28)
_Y_BIASED = const(29)
_BIAS = const(0x10000)


@micropython.viper
def copy_rows(source: ptr8, target: ptr8, params: ptr32, table: ptr8) -> int:
    """Copy to a target whose bytes run along the source's rows."""
    x_step = params[_X_BIASED] - _BIAS
    countdown = params[_COUNTDOWN]
    marks = params[_MARKS]
    start = 0
    row = params[_ROW]
    end = row + params[_COUNT]
    params[_ROW] = end
    while row < end:
        address = params[_BASE] + row * (params[_Y_BIASED] - _BIAS)
        bits = source[start]
        at = start + params[_LEAD]
        mask = params[_FIRST]
        left = params[_SPAN]
        mark = marks + (row >> 3) * left
        while left:
            left -= 1
            if not left:
                mask &= params[_LAST]
                at -= params[_SHORT]
            bits = (bits & 0xFF) << 8 | source[at]
            change = (table[(bits >> params[_SHIFT]) & 0xFF] ^ target[address]) & mask
            target[address] = target[address] ^ change
            if marks and change:
                table[mark] = 1
                while countdown and change:
                    change &= change - 1
                    countdown -= 1
            mask = 0xFF
            address += x_step
            at += 1
            mark += 1
        start += params[_STRIDE]
        row += 1
    params[_COUNTDOWN] = countdown
    return 0


@micropython.viper
def transpose(source: ptr8, target: ptr8, params: ptr32, table: ptr8) -> int:
    """Copy to a target whose bytes each hold one column of eight source rows."""
    x_step = params[_X_BIASED] - _BIAS
    span = params[_SPAN]
    countdown = params[_COUNTDOWN]
    marks = params[_MARKS]
    start = 0
    row = params[_ROW]
    count = params[_COUNT]
    while count:
        phase = row & 7
        rows = 8 - phase
        if rows > count:
            rows = count
        address = params[_BASE] + (row >> 3) * (params[_Y_BIASED] - _BIAS)
        block = start
        stride = params[_STRIDE]
        start += rows * stride
        up = 8 - phase - rows
        if table[0]:
            block = start - stride
            stride = 0 - stride
            up = phase
        mask = ((1 << rows) - 1) << up
        column = 0
        while column < span:
            high = 0
            low = 0
            at = block + (column >> 3)
            stop = at + rows * stride
            while at != stop:
                high = high << 8 | (low >> 24) & 0xFF
                low = (low & 0xFFFFFF) << 8 | source[at]
                at += stride

            # Transpose 8x8 bits: swap single bits and pairs within each word, then nibbles between the two.
            at = 2  # a loop, since an ESP32 has little room for native code
            while at:
                at -= 1
                swap = (high ^ high >> 7) & 0x00AA00AA
                high ^= swap ^ swap << 7
                swap = (high ^ high >> 14) & 0xCCCC
                swap = high ^ swap ^ swap << 14
                high = low
                low = swap
            swap = (high ^ low >> 4) & 0x0F0F0F0F
            high ^= swap
            low ^= swap << 4

            while column < span:
                if column >= params[_SHIFT]:
                    change = (high >> (((column ^ 3) & 3) << 3) << up ^ target[address]) & mask
                    target[address] = target[address] ^ change
                    address += x_step
                    if marks and change:
                        table[marks + (row >> 3) * params[_TILES] + (column >> 3)] = 1
                        while countdown and change:
                            change &= change - 1
                            countdown -= 1
                column += 1
                if not column & 7:
                    break
                if not column & 3:
                    high = low
        row += rows
        count -= rows
    params[_ROW] = row
    params[_COUNTDOWN] = countdown
    return 0
