"""Halftoners that take a row of grey bytes and give a row of packed dots.

Each class, kernel and table is imported on first use, so a board pays only for its own method.
"""

from inkdot._port import borrow, const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from inkdot.dither._balanced import Balanced as Balanced
    from inkdot.dither._bayer import Bayer as Bayer
    from inkdot.dither._diffusion import Diffusion as Diffusion
    from inkdot.dither._floydsteinberg import FloydSteinberg as FloydSteinberg
    from inkdot.dither._halftoner import Halftoner as Halftoner
    from inkdot.dither._methods import METHODS as METHODS
    from inkdot.dither._methods import create as create
    from inkdot.dither._ordered import Ordered as Ordered
    from inkdot.dither._ostromoukhov import Ostromoukhov as Ostromoukhov
    from inkdot.dither._random import Random as Random
    from inkdot.dither._threshold import Threshold as Threshold
else:

    def __getattr__(name: str) -> object:
        names = (  # noqa: SIM905 (as one string they take a quarter of the RAM)
            "METHODS Balanced Bayer Diffusion FloydSteinberg Halftoner Ordered Ostromoukhov "
            "Random Threshold create"
        ).split()
        if name == "__all__":
            return names
        if name not in names:
            raise AttributeError(name)
        if name == "METHODS" or name == "create":
            value = globals()[name] = getattr(borrow("inkdot.dither._methods"), name)
            return value
        return getattr(__import__("inkdot.dither._" + name.lower(), None, None, (name,)), name)
