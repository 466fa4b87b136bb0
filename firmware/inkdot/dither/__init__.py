"""Halftoners that take a row of grey bytes and give a row of packed dots.

The ordered methods and `Diffusion` take 8 kB that a receiver seldom needs, so they load when they are named.
"""

from inkdot._method_names import METHODS
from inkdot._platform import TYPE_CHECKING, preload
from inkdot.dither._diffusion import Balanced, FloydSteinberg, Ostromoukhov
from inkdot.dither._halftoner import Halftoner
from inkdot.dither._methods import create

if TYPE_CHECKING:
    from inkdot.dither._any_kernel import Diffusion
    from inkdot.dither._ordered import Bayer, Ordered, Random, Threshold, Tile

__all__ = (
    "METHODS", "Balanced", "Bayer", "Diffusion", "FloydSteinberg", "Halftoner", "Ordered", "Ostromoukhov",
    "Random", "Threshold", "Tile", "create",
)  # fmt: skip

preload(
    "inkdot.dither._any_kernel_viper",
    "inkdot.dither._floyd_viper",
    "inkdot.dither._levels_viper",
    "inkdot.dither._random_viper",
    "inkdot.dither._tile_viper",
    "inkdot.dither._variable_viper",
)


def __getattr__(name: str) -> object:
    if name == "Diffusion":
        from inkdot.dither._any_kernel import Diffusion

        return Diffusion
    if name not in __all__:
        raise AttributeError(name)
    from inkdot.dither._ordered import CLASSES

    return CLASSES[name]
