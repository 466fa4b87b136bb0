"""Halftoners that take a row of grey bytes and give a row of packed dots.

A halftoner loads its kernel and its tables when it is made, so a board pays only for those it uses.
"""

from inkdot._port import secure
from inkdot.dither._diffusion import Balanced, Diffusion, FloydSteinberg, Ostromoukhov
from inkdot.dither._halftoner import Halftoner
from inkdot.dither._methods import METHODS, create
from inkdot.dither._ordered import Bayer, Ordered, Random, Threshold, Tile

__all__ = (
    "METHODS", "Balanced", "Bayer", "Diffusion", "FloydSteinberg", "Halftoner", "Ordered", "Ostromoukhov",
    "Random", "Threshold", "Tile", "create",
)  # fmt: skip

secure(
    "inkdot.dither._diffusion_viper",
    "inkdot.dither._floyd_viper",
    "inkdot.dither._four_viper",
    "inkdot.dither._random_viper",
    "inkdot.dither._tile_viper",
    "inkdot.dither._variable_viper",
)
