"""The inner loop of a thin line. Dashed and grey lines come here even where Thumb draws the others."""

from inkdot._port import micropython, ptr8, ptr32


@micropython.viper
def walk(bits: ptr8, job: ptr32, pen: ptr8) -> int:
    """Take Bresenham's steps, all within the clip rectangle. The longer axis always counts up.

    job  6, 7 x and y        8 direction: 1 if the shorter axis counts down, plus 2 if that axis is x
         9 pixels to visit   10 slack: the error, negated      11, 12 the longer and the shorter extent
         13 length of a dash      14 its period, or 0          15 how far into the period this pixel is
    """
    x = job[6]
    y = job[7]
    slack = job[10]
    count = job[9]
    phase = job[15]
    clear = pen[8]
    stride = job[4]
    row = (y - job[5]) * stride
    steep = job[8] & 2
    sign = 1 - 2 * (job[8] & 1)
    while count:
        if phase < job[13]:
            at = row + (x >> 3)
            old = bits[at]
            bits[at] = old ^ (old & clear ^ pen[y & 7]) & 0x80 >> (x & 7)
        phase += 1
        if phase == job[14]:
            phase = 0
        slack -= job[12]
        if steep:
            y += 1
            row += stride
            if slack < 0:
                slack += job[11]
                x += sign
        else:
            x += 1
            if slack < 0:
                slack += job[11]
                y += sign
                row += sign * stride
        count -= 1
    return 0
