"""The inner loop of a thin line. Dashed and grey lines come here even where Thumb draws the others.

Both take Bresenham's steps, all within the clip rectangle. The longer axis always counts up.

job  8, 9 x and y         10 direction: 1 if the shorter axis counts down, plus 2 if that axis is x
     11 pixels to visit   12 slack: the error, negated      13, 14 the longer and the shorter extent
     15 length of a dash  16 its period                     17 how far into the period this pixel is
"""

from inkdot._port import micropython, ptr8, ptr32


@micropython.viper
def walk(bits: ptr8, job: ptr32, pen: ptr8) -> int:
    forward = 1
    aside = job[4] << 3
    bit = (job[9] - job[5]) * aside + job[8]
    if job[10] & 2:
        forward = aside
        aside = 1
    if job[10] & 1:
        aside = 0 - aside
    count = job[11]
    slack = job[12]
    minor = job[14]
    clear = pen[8]
    flip = pen[0]
    while count:
        at = bit >> 3
        old = bits[at]
        bits[at] = (old & clear ^ flip) & 0x80 >> (bit & 7) ^ old
        bit += forward
        slack -= minor
        if slack >> 31:
            slack += job[13]
            bit += aside
        count -= 1
    return 0


@micropython.viper
def patterned(bits: ptr8, job: ptr32, pen: ptr8) -> int:
    x = job[8]
    y = job[9]
    slack = job[12]
    count = job[11]
    phase = job[17]
    clear = pen[8]
    stride = job[4]
    row = (y - job[5]) * stride
    steep = job[10] & 2
    sign = 1 - 2 * (job[10] & 1)
    while count:
        if phase < job[15]:
            at = row + (x >> 3)
            old = bits[at]
            bits[at] = old ^ (old & clear ^ pen[y & 7]) & 0x80 >> (x & 7)
        phase += 1
        if phase == job[16]:
            phase = 0
        slack -= job[14]
        if steep:
            y += 1
            row += stride
            if slack < 0:
                slack += job[13]
                x += sign
        else:
            x += 1
            if slack < 0:
                slack += job[13]
                y += sign
                row += sign * stride
        count -= 1
    return 0
