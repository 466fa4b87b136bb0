"""The inner loops of scaling and distortion."""

from inkdot._platform import const, micropython, ptr8

_POINT = const(21)  # bits after the binary point: enough that rounding never moves a pixel


@micropython.viper
def scale(columns: int, rows: int, source: ptr8, out: ptr8, width: int, height: int) -> int:
    """Pack `width` by `height` pixels, each from under its centre in a source of `columns` by `rows`.

    `columns` and `width` have at most 10 bits. Viper keeps the first two arguments in registers, so the
    inner loop reuses them: for the column in fixed point, and for the pixels of a byte.
    """
    step = ((columns << _POINT) + width - 1) // width
    stride = (width + 7) >> 3
    source_rows, source_stride = rows, (columns + 7) >> 3
    at = y = 0
    previous = -1
    while y < height:
        start = (2 * y + 1) * source_rows // (2 * height) * source_stride
        end = at + stride
        while start == previous and at < end:
            out[at] = out[at - stride]
            at += 1
        columns = step + 1 >> 1
        while at < end:
            spare = 0 - width & 7 if at == end - 1 else 0
            rows = 1 << spare  # a marker, which reaches bit 8 when the byte is full
            while rows <= 0xFF:
                rows += rows + (source[(columns >> _POINT + 3) + start] << (columns >> _POINT & 7) >> 7 & 1)
                columns += step
            out[at] = rows << spare & 0xFF
            at += 1
        previous = start
        y += 1
    return 0


@micropython.viper
def row(
    x: int,
    y: int,
    x_rest: int,
    y_rest: int,
    x_step: int,
    y_step: int,
    x_step_rest: int,
    y_step_rest: int,
    divisor: int,
    source: ptr8,
    width: int,
    height: int,
    border: int,
    out: ptr8,
    at: int,
    count: int,
) -> int:
    """Pack `count` pixels, read along a straight path through the source, from out[at] on.

    Positions and steps are a whole part and a remainder over `divisor`, so nothing drifts.
    """
    stride = (width + 7) >> 3
    packed = 1  # the marker bit reaches bit 8 when a byte is full
    while count:
        if (x | y) >= 0 and x < width and y < height:
            packed += packed + (source[y * stride + (x >> 3)] >> (7 - (x & 7)) & 1)
        else:
            packed += packed + border
        if packed >> 8:
            out[at] = packed & 0xFF
            at += 1
            packed = 1
        x += x_step
        x_rest += x_step_rest
        if x_rest >= divisor:
            x_rest -= divisor
            x += 1
        y += y_step
        y_rest += y_step_rest
        if y_rest >= divisor:
            y_rest -= divisor
            y += 1
        count -= 1
    if packed > 1:
        while packed < 256:
            packed += packed
        out[at] = packed & 0xFF
    return 0
