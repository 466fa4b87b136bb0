"""The inner loop of a circle's outline, when that is black or white and all visible."""

from inkdot._port import const, micropython, ptr8, ptr32

_STRIDE = const(4)
_CENTRE = const(8)  # counted in bits from the start of `bits`


@micropython.viper
def ring(bits: ptr8, job: ptr32, colour: int, radius: int) -> int:
    """Each pixel of one eighth is turned four times, mirrored, and turned four times more."""
    centre, row_bits = job[_CENTRE], job[_STRIDE] << 3
    far, near = radius, 0
    excess = 0 - radius  # far * (far - 1) + near² - radius²
    while near <= far:
        dx, dy = far, near
        for turn in range(8):
            bit = centre + dy * row_bits + dx
            old = bits[bit >> 3]
            bits[bit >> 3] = (old ^ colour) & 0x80 >> (bit & 7) ^ old
            dx, dy = 0 - dy if turn == 3 else dy, 0 - dx
        near += 1
        excess += 2 * near - 1
        if excess >= 0:
            far -= 1
            excess -= 2 * far
    return 0
