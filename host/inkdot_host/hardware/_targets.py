"""The target that a board's name or a size stands for."""

from inkdot_host.hardware._boards import BoardLike, load_board
from inkdot_host.target import Target, resized


def resolve_target(
    board: BoardLike | None = None, size: tuple[int | None, int | None] | None = None
) -> Target:
    """A side of None follows the picture. With both arguments, the board gives all but the size."""
    return resized(Target() if board is None else load_board(board).target, size)
