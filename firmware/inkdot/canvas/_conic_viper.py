"""The circles, ellipses and rounded rectangles of `Canvas`. See `_basic_viper` for why they are native."""

from inkdot._port import TYPE_CHECKING, const, micropython, ptr32
from inkdot.canvas._ink import check, pen_for
from inkdot.canvas._kernels import boxes

if TYPE_CHECKING:
    from typing import Any
    from typing import Any as object  # viper's only name for a Python value

_NEARLY_FULL = const(8 + 4 * 12)  # past this, the job has no room for four more boxes


@micropython.native
def circle(self: "Any", x: int, y: int, radius: int, ink: int, fill: bool = False) -> None:
    """A midpoint circle, 2 * radius + 1 pixels across. A negative radius draws nothing."""
    if (x | y | radius) >> 29:
        check(x, y, radius)
    draw(self, ink, x, y, x, y, radius, radius, fill)


@micropython.native
def ellipse(
    self: "Any",
    x: int,
    y: int,
    x_radius: int,
    y_radius: int,
    ink: int,
    fill: bool = False,
    quadrants: int = 15,
) -> None:
    """Bits 0 to 3 of `quadrants` choose the top right, top left, bottom left and bottom right."""
    if (x | y | x_radius | y_radius) >> 29:
        check(x, y, x_radius, y_radius)
    if quadrants & 15 == 15:
        draw(self, ink, x, y, x, y, x_radius, y_radius, fill)
    else:
        _quadrants(self, x, y, x_radius, y_radius, ink, fill, quadrants)


def _quadrants(canvas: "Any", x: int, y: int, a: int, b: int, ink: int, fill: bool, chosen: int) -> None:
    left, top, width, height = canvas.visible()
    try:
        # Above the axis, on it and below it: no two of these share a pixel, as two quadrants do.
        for start, end, west, east in ((top, y, 2, 1), (y, y + 1, 6, 9), (y + 1, top + height, 4, 8)):
            first = left if chosen & west else max(left, x)
            after = left + width if chosen & east else min(left + width, x + 1)
            start, end = max(start, top), min(end, top + height)
            if chosen & (west | east) and first < after and start < end:
                canvas.clip(first, start, after - first, end - start)
                draw(canvas, ink, x, y, x, y, a, b, fill)
    finally:
        canvas.clip(left, top, width, height)


def round_rect(
    self: "Any", x: int, y: int, width: int, height: int, radius: int, ink: int, fill: bool = False
) -> None:
    """A rectangle with quarter circles for corners. The radius is cut to what fits."""
    if (x | y | width | height | radius) >> 29:
        check(x, y, width, height, radius)
    radius = min(radius, (width - 1) >> 1, (height - 1) >> 1)
    if radius < 1:
        self.rect(x, y, width, height, ink, fill)
    else:
        right, bottom = x + width - 1 - radius, y + height - 1 - radius
        draw(self, ink, x + radius, y + radius, right, bottom, radius, radius, fill)


@micropython.viper
def draw(
    canvas: object, ink: object, left: int, top: int, right: int, bottom: int, a: int, b: int, fill: bool
) -> int:
    """Four quarters of an ellipse with radii a and b, centred on the corners of a rectangle and joined."""
    pen = pen_for(ink)
    words = canvas._job
    job = ptr32(words)
    if (a | b) < 0 or right + a < job[0] or bottom + b < job[1] or left - a >= job[2] or top - b >= job[3]:
        return 0
    if (a | b) >> 9:  # the terms below would pass 32 bits
        canvas._large_round(pen, left, top, right, bottom, a, b, fill)
        return 0
    bits = canvas._bits
    right += 1
    bottom += 1
    aa = a * a
    bb = b * b
    x = a
    y = 0
    done = 0  # rows drawn so far, counted from the middle
    excess = 0  # bb x² + aa y² - aa bb
    word = 8
    while y <= b:
        outer = x
        excess += aa * (2 * y + 1)
        y += 1
        if y > b:
            x = -1
        # A pixel is in if the curve passes beyond a point half a pixel further in, along its row or column.
        while x > 0 and excess - bb * x + (bb >> 2) >= 0 and excess - aa * y + (aa >> 2) >= 0:
            excess -= bb * (2 * x - 1)
            x -= 1
        # Rows of one width make one box; but the last of an outline's may have to reach further in.
        while x < outer and done < y:
            end = y
            inner = -1 if fill else x
            if not fill and x < outer - 1 and done < y - 1:
                end = y - 1
                inner = outer - 1
            start = top - end + 1
            after = top - done + 1 if done else bottom + end - 1
            halves = 2 if done else 1
            while halves:
                job[word] = left - outer
                job[word + 1] = start
                job[word + 2] = right + outer if inner < 0 else left - inner
                job[word + 3] = after
                word += 4
                if inner >= 0:
                    job[word] = right + inner
                    job[word + 1] = start
                    job[word + 2] = right + outer
                    job[word + 3] = after
                    word += 4
                start = bottom + done - 1
                after = bottom + end - 1
                halves -= 1
            done = end
            if word > _NEARLY_FULL or done > b:
                boxes(bits, words, pen, (word - 8) >> 2)
                word = 8
    return 0
