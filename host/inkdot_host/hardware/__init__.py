"""Board files and printer profiles, on one TOML reader."""

from inkdot_host.hardware._boards import Board, BoardLike, load_board
from inkdot_host.hardware._display import display_keys
from inkdot_host.hardware._file import board_names
from inkdot_host.hardware._host_only import HOST_ONLY, LONGEST_LABEL
from inkdot_host.hardware._profiles import DEFAULT_PROFILE, PROFILES, SETTINGS, Profile, load_profile
from inkdot_host.hardware._targets import resolve_target
from inkdot_host.hardware._wiring import MCUS

__all__ = [
    "DEFAULT_PROFILE",
    "HOST_ONLY",
    "LONGEST_LABEL",
    "MCUS",
    "PROFILES",
    "SETTINGS",
    "Board",
    "BoardLike",
    "Profile",
    "board_names",
    "display_keys",
    "load_board",
    "load_profile",
    "resolve_target",
]
