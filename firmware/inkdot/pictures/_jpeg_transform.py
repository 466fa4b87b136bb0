"""From blocks of coefficients to a band of pixels."""

from array import array
from struct import unpack

from inkdot._port import const, native

kernels = native("inkdot.pictures._jpeg_viper")

_NO_SUM = const(0x20000400)  # as in _jpeg_viper.py

# 8192 √2 cos(n π / 16)
_COSINES = (11585, 11363, 10703, 9633, 8192, 6436, 4433, 2260, 0)


def _basis(frequency: int, x: int) -> int:
    """What one coefficient adds to pixel `x` of a line, times 8,192."""
    if not frequency:
        return 8192
    angle = abs(((2 * x + 1) * frequency + 16) % 32 - 16)
    return _COSINES[angle] if angle <= 8 else -_COSINES[16 - angle]


def _zigzag(place: int) -> int:
    """Coefficients are stored along the diagonals of their block, down and up in turn."""
    row, column = divmod(place, 8)
    return 8 * (row + column) + (row if (row + column) & 1 else column)


class Transform:
    """A band of `columns` by `rows` blocks, each `side` pixels square: 8, or reduced to 4, 2 or 1."""

    def __init__(self, quantiser: bytes, side: int, columns: int, rows: int) -> None:
        self.pitch = columns * side
        self.pixels = memoryview(bytearray(self.pitch * rows * side))
        self.kept = 64 if side > 1 else 1  # a block's mean is its first coefficient
        self._side = side
        # A reduced pixel is the mean of those that it stands for, and so is its weight.
        span = 8 // side
        weights = [
            sum(_basis(frequency, x * span + n) for n in range(span)) // span if x < side else 0
            for x in range(8)
            for frequency in range(8)
        ]
        steps = list(quantiser if len(quantiser) == 64 else unpack(">64H", quantiser))
        order = sorted(range(64), key=_zigzag)
        self._tables = array("i", weights + [_NO_SUM] * 64 + steps + order + [side, self.kept, self.pitch])

    def put(self, coefficients: "array[int]", at: int, count: int, column: int, row: int) -> None:
        """Transform `count` blocks from index `at` into their place, and set them to zero."""
        corner = (row * self.pitch + column) * self._side
        kernels.transform(self._tables, coefficients, self.pixels, at, count, corner)
