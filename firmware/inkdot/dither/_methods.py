"""The halftoners by name. The receiver has this in RAM only while it uses it."""

from inkdot import dither
from inkdot._port import borrow, const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from inkdot.dither._halftoner import Halftoner

# Methods that pass no error on come first, up to "naive".
METHODS = (
    "threshold", "random", "bayer2", "bayer4", "bayer8", "bayer16", "pattern", "cluster4", "cluster8",
    "lines", "dragon", "magic4", "matrix3", "growing-dot", "void14", "void25", "blue-noise",
    "naive", "simple", "floyd-steinberg", "jarvis", "fan", "shiau-fan4", "shiau-fan5", "stucki", "burkes",
    "sierra", "sierra2", "sierra-lite", "atkinson", "ostromoukhov", "balanced",
)  # fmt: skip


def create(
    name: str,
    width: int,
    *,
    levels: int = 2,
    serpentine: bool = False,
    level: "int | None" = None,
    seed: int = 0,
) -> "Halftoner":
    """The halftoner for a name in METHODS. `level` belongs to "threshold"; only "random" uses `seed`."""
    if name not in METHODS:
        raise ValueError(f"the board has no method {name!r}: see inkdot.dither.METHODS")
    diffuses = METHODS.index(name) >= METHODS.index("naive")
    if serpentine and not diffuses:
        raise ValueError(f"serpentine is for error diffusion, not {name}")
    if level is not None and name != "threshold":
        raise ValueError(f"level is for threshold, not {name}")
    halftoner: Halftoner
    if name == "floyd-steinberg":
        halftoner = dither.FloydSteinberg(width, serpentine=serpentine, levels=levels)
    elif name in ("balanced", "ostromoukhov"):
        halftoner = getattr(dither, name[0].upper() + name[1:])(width, levels=levels)
    elif diffuses:
        halftoner = borrow("inkdot.dither._kernels").create(name, width, levels, serpentine)
    else:
        halftoner = borrow("inkdot.dither._matrices").create(name, width, levels, level, seed)
    return halftoner
