"""The halftoners that pass each pixel's error on to its neighbours."""

from inkdot._port import ON_BOARD, TYPE_CHECKING, const, native
from inkdot.dither._halftoner import Halftoner, check_range, check_width

if TYPE_CHECKING:
    from collections.abc import Sequence

_RIGHTWARD = const(0)  # the first row's direction


class FloydSteinberg(Halftoner):
    """The bits of `Diffusion(width, "0 * 7/3 5 1")`, from a much faster kernel."""

    def __init__(self, width: int, *, serpentine: bool = False, levels: int = 2) -> None:
        check_width(width)
        header = (_RIGHTWARD, 1 if serpentine else 0)
        kernels = native("inkdot.dither._floyd_viper", thumb="inkdot.dither._floyd_thumb")
        super().__init__(width, levels, kernels.row, b"", header, sums=width + 2, no_error=(1 + 5 + 3) * 128)


class _Variable(Halftoner):
    """Serpentine diffusion by a table of a threshold and weights for each source grey."""

    def __init__(self, width: int, table: bytes, levels: int) -> None:
        check_width(width)
        kernels = native("inkdot.dither._variable_viper", thumb="inkdot.dither._variable_thumb")
        super().__init__(width, levels, kernels.row, table, (_RIGHTWARD,), width + 4, kernels.NO_ERROR)


class Balanced(_Variable):
    """Tuned, grey by grey, for the least error to the eye. No error passes through black or white.

    The threshold follows the source, so that the error carried along is near zero at every grey: dots
    start at once in highlights, and nothing trails behind an edge.
    """

    def __init__(self, width: int, *, levels: int = 2) -> None:
        from inkdot.dither._balanced import TABLE  # 1.3 kB, which other methods need not pay for

        super().__init__(width, TABLE, levels)


class Ostromoukhov(_Variable):
    """Serpentine diffusion to three neighbours, with weights chosen by the source grey."""

    def __init__(self, width: int, *, levels: int = 2) -> None:
        from inkdot.dither._ostromoukhov import TABLE  # 1.3 kB, which other methods need not pay for

        super().__init__(width, TABLE, levels)


class Diffusion(Halftoner):
    """A kernel is rows of weights, or text like "0 * 7/3 5 1", with "*" for the pixel in hand.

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
        from inkdot.dither._grids import kernel_taps

        check_width(width)
        taps, rows, margin, total = kernel_taps(kernel)
        divisor = total if divisor is None else divisor
        check_range("divisor", divisor, total, 0xFFFF)
        size = rows * (width + 2 * margin)
        if ON_BOARD and size > 0xFFFF:
            raise ValueError(f"a width of {width} is too much for a kernel of {rows} rows")
        self.neighbours = len(taps) // 4
        self._errors = bytearray(size)
        ring_row = 0
        header = (_RIGHTWARD, 1 if serpentine else 0, ring_row, rows, margin, divisor, total, len(taps))
        kernels = native("inkdot.dither._diffusion_viper")
        super().__init__(width, levels, kernels.row, self._errors, header + taps)

    def reset(self) -> None:
        super().reset()
        errors = self._errors
        for index in range(len(errors)):
            errors[index] = 128
