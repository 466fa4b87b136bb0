"""The inner loops for boxes and blits. See `inkdot.canvas._ink` for bits, job and pen."""

from inkdot._port import micropython, ptr8, ptr32


@micropython.viper
def boxes(bits: ptr8, job: ptr32, pen: ptr8, count: int) -> int:
    """Clip and fill `count` boxes, each a left, top, right and bottom, from job[8] on."""
    stride = job[4]
    clear = pen[8]
    word = 8
    while count:
        left = job[word]
        y = job[word + 1]
        right = job[word + 2]
        bottom = job[word + 3]
        word += 4
        count -= 1
        # A 64-bit viper reads negative words as large ones, so the sign is taken from bit 31.
        if left >> 31 or left < job[0]:
            left = job[0]
        if y >> 31 or y < job[1]:
            y = job[1]
        if (right | bottom) >> 31:
            continue
        if right > job[2]:
            right = job[2]
        if bottom > job[3]:
            bottom = job[3]
        if left >= right:
            continue
        right -= 1
        head = 0xFF >> (left & 7)
        tail = 0x7F80 >> (right & 7) & 0xFF
        length = (right >> 3) - (left >> 3)
        if length == 0:
            head &= tail
        row = (y - job[5]) * stride + (left >> 3)
        while y < bottom:
            flip = pen[y & 7]
            old = bits[row]
            bits[row] = old ^ (old & clear ^ flip) & head
            if length:
                at = row + length
                old = bits[at]
                bits[at] = old ^ (old & clear ^ flip) & tail
                at -= 1
                if clear:
                    while at > row:
                        bits[at] = flip
                        at -= 1
                else:
                    while at > row:
                        bits[at] = bits[at] ^ flip
                        at -= 1
            row += stride
            y += 1
    return 0


@micropython.viper
def copy(bits: ptr8, job: ptr32, pen: ptr8, source: ptr8) -> int:
    """Draw clipped rows, top to bottom and left to right: white pixels with `pen`, black with another.

    job  8 first byte of `bits`        9 the source byte that completes it    10 source bytes a row
         11 first picture row          12 the row after the last
         13 bytes to write a row       14 bytes to read, from job[9] on: as many, or one fewer
         15 1 if the byte before job[9] is needed too       16 bits to shift the source right
         17, 18 masks of the first and last byte
         19 the other pen's byte 8     20 7 if that is a grey, or else 0      21-28 its bytes 0-7
    """
    row = job[8]
    start = job[9]
    shift = job[16]
    clear = job[19]
    other_clear = clear ^ pen[8]
    y = job[11]
    while y < job[12]:
        flip = job[21 + (y & job[20])]
        other_flip = flip ^ pen[y & 7]
        last = row + job[13] - 1
        old_first = bits[row]
        old_last = bits[last]
        window = source[start - 1] if job[15] else 0
        read = start
        end = start + job[14]
        at = row
        while at <= last:
            window = window << 8 & 0xFF00
            if read < end:
                window |= source[read]
                read += 1
            white = window >> shift
            old = bits[at]
            bits[at] = old ^ old & (clear ^ white & other_clear) ^ flip ^ white & other_flip
            at += 1
        bits[row] = old_first ^ (old_first ^ bits[row]) & job[17]
        bits[last] = old_last ^ (old_last ^ bits[last]) & job[18]
        row += job[4]
        start += job[10]
        y += 1
    return 0
