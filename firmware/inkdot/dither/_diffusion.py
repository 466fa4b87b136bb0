"""Error diffusion by any kernel."""

from inkdot._port import ON_BOARD, TYPE_CHECKING, native
from inkdot.dither._grid import STAR, parse_grid
from inkdot.dither._halftoner import Halftoner, check_range, check_width

if TYPE_CHECKING:
    from collections.abc import Sequence


class Diffusion(Halftoner):
    """A kernel is rows of weights, or text like "0 * 7/3 5 1", with "*" for the pixel in hand.

    `divisor` is the sum of the weights unless a larger one is given.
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
        cells, columns = parse_grid("kernel", kernel, True)
        rows = len(cells) // columns
        if cells.count(STAR) != 1 or STAR not in cells[:columns] or any(cells[: cells.index(STAR)]):
            raise ValueError("a kernel needs one * in its first row, with only zeros before it")
        star = cells.index(STAR)
        total = sum(cells[star + 1 :])
        check_range("the sum of the weights", total, 1, 0xFFFF)
        divisor = total if divisor is None else divisor
        check_range("divisor", divisor, total, 0xFFFF)
        margin = max(star, columns - 1 - star)
        size = rows * (width + 2 * margin)
        if ON_BOARD and size > 0xFFFF:
            raise ValueError(f"a width of {width} is too much for a kernel of {rows} rows")
        taps: tuple[int, ...] = ()
        for index in range(star + 1, len(cells)):
            if cells[index]:
                taps += (0, cells[index], index % columns - star + margin, index // columns)
        self._errors = bytearray(size)
        header = (0, 1 if serpentine else 0, 0, rows, margin, divisor, total, len(taps)) + taps
        super().__init__(width, levels, native("inkdot.dither._diffusion_viper").row, self._errors, header)

    def reset(self) -> None:
        super().reset()
        errors = self._errors
        for index in range(len(errors)):
            errors[index] = 128
