"""`Canvas.blit`. See `_basic_viper` for why it is native, and `_raster_viper` for the job it sets up."""

from inkdot._port import TYPE_CHECKING, micropython, ptr8, ptr32
from inkdot.canvas._ink import PENS, check, pen_for
from inkdot.canvas._kernels import copy

if TYPE_CHECKING:
    from typing import Any
    from typing import Any as object  # viper's only name for a Python value

_known_pen = PENS.get


@micropython.native
def blit(
    self: "Any",
    source: "Any",
    x: int,
    y: int,
    key: int = -1,
    palette: "Any" = None,
    *,
    ink: "int | None" = 1,
    paper: "int | None" = 0,
    mask: "Any" = None,
) -> None:
    """Draw the source's white pixels in `ink` and its black ones in `paper`; None leaves them out.

    `source` and `mask` are (buffer, width, height), anything with those attributes, or whatever `framebuf`
    can blit. Only pixels that are white in `mask` are drawn. `key` and `palette` are those of `framebuf`.
    """
    if (x | y) >> 29:
        check(x, y)
    picture = getattr(source, "_picture", source)
    if palette is None and mask is None and key != 1 and isinstance(picture, tuple) and len(picture) == 3:
        bits, width, height = picture
        if not (bits is self._bits or (width | height) >> 15 or len(bits) < (width + 7 >> 3) * height):
            rows(self, bits, width, height, x, y, ink, paper if key else None)
            return
    self._blit_any(source, x, y, key, palette, ink, paper, mask)


@micropython.viper
def rows(
    canvas: object, source: object, width: int, height: int, x: int, y: int, ink: object, paper: object
) -> int:
    """Blit a source whose length has been checked against its size."""
    words = canvas._job
    job = ptr32(words)
    pen = _known_pen(ink) or pen_for(ink)
    other = ptr8(_known_pen(paper) or pen_for(paper))
    left = x if x > job[0] else job[0]
    top = y if y > job[1] else job[1]
    right = x + width if x + width < job[2] else job[2]
    bottom = y + height if y + height < job[3] else job[3]
    if left >= right or top >= bottom:
        return 0
    right -= 1
    reach = (left | 7) - x  # the source column under the last bit of the first byte
    job[10] = (width + 7) >> 3
    job[8] = (top - job[5]) * job[4] + (left >> 3)
    job[9] = (top - y) * job[10] + (reach >> 3)
    job[11] = top
    job[12] = bottom
    job[13] = (right >> 3) - (left >> 3) + 1
    job[14] = ((right - x) >> 3) - (reach >> 3) + 1
    job[15] = (reach >> 3) - ((left - x) >> 3)
    job[16] = 7 - (reach & 7)
    job[17] = 0xFF >> (left & 7)
    job[18] = 0x7F80 >> (right & 7) & 0xFF
    job[19] = other[8]
    row = job[20] = 7 * other[9]
    while row >= 0:
        job[21 + row] = other[row]
        row -= 1
    copy(canvas._bits, words, pen, source)
    return 0
