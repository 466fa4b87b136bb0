"""Pictures that are made of cells: finding codes and pixel art, and scaling them by whole cells."""

from inkdot_host.picture._cells._codes import find_codes
from inkdot_host.picture._cells._scaling import Cells, by_cells, can_scale

__all__ = ["Cells", "by_cells", "can_scale", "find_codes"]
