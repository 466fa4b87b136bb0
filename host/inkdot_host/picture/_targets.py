"""The target that a board's name or a size stands for."""

import os
from dataclasses import replace
from typing import Any

from inkdot_host.errors import OptionError
from inkdot_host.target import Target


def resolve_target(
    board: str | os.PathLike[str] | None = None, size: tuple[int | None, int | None] | None = None
) -> Target:
    """A side of None follows the picture. With both arguments, the board gives all but the size."""
    target = Target()
    if board is not None:
        from inkdot_host.boards import load_board

        target = load_board(board).target
    if size is None:
        return target
    sides: Any = size
    try:
        width, height = (None if side is None else side.__index__() for side in sides)
    except (AttributeError, TypeError, ValueError):
        width = height = 0
    if any(side is not None and side < 1 for side in (width, height)):
        raise OptionError(f"size {size!r}: give a width and a height above 0, as in (128, 64)")
    return replace(target, width=width, height=height)
