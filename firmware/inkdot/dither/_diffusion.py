"""The diffusion methods that have a quick kernel of their own."""

from inkdot._port import const, native
from inkdot.dither._halftoner import Halftoner, check_width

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
