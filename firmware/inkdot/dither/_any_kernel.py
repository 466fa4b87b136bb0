"""Error diffusion with any kernel of weights, and the table of named kernels."""

from inkdot._platform import MICROPYTHON, TYPE_CHECKING, const, load_native
from inkdot.dither._halftoner import Halftoner, check_range, check_width
from inkdot.dither._matrix import STAR, parse_matrix

if TYPE_CHECKING:
    from collections.abc import Sequence

_RIGHTWARD = const(0)  # the first row's direction

_any_kernel = load_native("inkdot.dither._any_kernel_viper")

KERNELS = {
    "naive": "* 1",
    "simple": "* 1/1 0",
    "jarvis": "0 0 * 7 5/3 5 7 5 3/1 3 5 3 1",
    "fan": "0 0 * 7/1 3 5 0",
    "shiau-fan4": "0 0 * 4/1 1 2 0",
    "shiau-fan5": "0 0 0 * 8/1 1 2 4 0",
    "stucki": "0 0 * 8 4/2 4 8 4 2/1 2 4 2 1",
    "burkes": "0 0 * 8 4/2 4 8 4 2",
    "sierra": "0 0 * 5 3/2 4 5 4 2/0 2 3 2 0",
    "sierra2": "0 0 * 4 3/1 2 3 2 1",
    "sierra-lite": "0 * 2/1 1 0",
    "atkinson": "0 * 1 1/1 1 1 0/0 1 0 0",
}


class Diffusion(Halftoner):
    """Error diffusion. `kernel` is rows of weights, or text like "0 * 7/3 5 1"; "*" is the current pixel.

    `divisor` is the sum of the weights unless a larger one is given. `neighbours` counts those above 0.
    """

    def __init__(
        self,
        width: int,
        kernel: "str | Sequence[Sequence[int | str]]",
        *,
        divisor: "int | None" = None,
        serpentine: bool = False,
        levels: int = 2,
    ) -> None:
        check_width(width)
        cells, columns = parse_matrix("kernel", kernel, star=True)
        rows = len(cells) // columns
        if cells.count(STAR) != 1 or STAR not in cells[:columns] or any(cells[: cells.index(STAR)]):
            raise ValueError("a kernel needs one * in its first row, with only zeros before it")
        star = cells.index(STAR)
        total = sum(cells[star + 1 :])
        check_range("the sum of the weights", total, 1, 0xFFFF)
        divisor = total if divisor is None else divisor
        check_range("divisor", divisor, total, 0xFFFF)
        margin = max(star, columns - 1 - star)
        stride = width + 2 * margin
        size = rows * stride
        if MICROPYTHON and size > 0xFFFF:
            raise ValueError(f"a width of {width} is too much for a kernel of {rows} rows")
        taps: tuple[int, ...] = ()
        for index in range(star + 1, len(cells)):
            if cells[index]:
                dx, dy = index % columns - star, index // columns
                if serpentine and dy & 1:  # that row ran the other way
                    dx = -dx
                taps += (0, cells[index], margin + dx, dy * stride)
        self.neighbours = len(taps) // 4
        self._errors = bytearray(size)
        own, dropped = margin, divisor - total
        header = (_RIGHTWARD, 1 if serpentine else 0, own, stride, size, margin, divisor, dropped, len(taps))
        super().__init__(width, levels, _any_kernel.row, self._errors, header + taps)

    def reset(self) -> None:
        super().reset()
        _any_kernel.clear(len(self._errors), self._errors)
