"""Thick lines, dashed lines, and lines by symmetric digital differential analyser (DDA)."""

from builtins import abs, isinstance, len, max, min  # noqa: UP029 - as in `inkdot.canvas.bitmap`, for speed

from inkdot._lazy import Lazy
from inkdot._platform import TYPE_CHECKING, const, load_native, native_on_arm
from inkdot.canvas._convex import fill_convex
from inkdot.canvas.maths import isqrt
from inkdot.surface import check_coords, clip_box, fill_rect

if TYPE_CHECKING:
    from inkdot.surface import Surface

    Dash = tuple[int, int] | None

clipped_line = load_native("inkdot.canvas._lines_viper").clipped_line
_far = Lazy("inkdot.canvas._far")

_TOP = const(1)
_BOTTOM = const(3)
_NEAR_BITS = const(13)  # with larger coordinates, the half-planes do not fit the kernel
_SEQUENCES = (tuple, list)


@native_on_arm
def styled_line(
    surface: "Surface", pen: bytes, x0: int, y0: int, x1: int, y1: int, width: int, dash: "Dash"
) -> None:
    check_coords(width)
    if dash is not None:
        _check_dash(dash)
    if width == 1:
        clipped_line(surface, pen, x0, y0, x1, y1, dash)
    elif width > 1:
        thick_line(surface, pen, x0, y0, x1, y1, width, dash)


@native_on_arm
def thick_line(
    surface: "Surface", pen: bytes, x0: int, y0: int, x1: int, y1: int, width: int, dash: "Dash"
) -> None:
    """The pixels within width / 2 of the thin line, to half a step past each end of each dash."""
    _, params = surface
    top, bottom = params[_TOP], params[_BOTTOM]
    if (y0 - width >= bottom and y1 - width >= bottom) or (y0 + width < top and y1 + width < top):
        return
    dx, dy = x1 - x0, y1 - y0
    across, down = abs(dx), abs(dy)
    steps = across if across >= down else down
    if not steps:
        dx = across = 1
    twice = 2 * (steps or 1)
    square = dx * dx + dy * dy
    # With an even width, the odd pixel goes above or to the left, whichever end the line starts from.
    a, b = -dy, dx
    if (dx if across >= down else a) <= 0:
        a, b = dy, -dx
    area = width * width * square
    length = isqrt(area, width * (across + down + steps + 1 >> 1))
    v = y0 - top
    offset = a * x0 + b * v
    near, far = (length >> 1) - offset, (length - (length * length == area) >> 1) + offset
    origin = dx * x0 + dy * v  # step n of the thin line has dx * x + dy * y = origin + n * square / steps
    start, last = 0, steps
    drawn = period = steps + 1
    if dash and dash[1]:
        drawn, period = dash[0], dash[0] + dash[1]
        left, _, right, _ = clip_box(surface)
        least = dx * (left if dx > 0 else right) + dy * (0 if dy > 0 else bottom - top) - origin
        most = least + across * (right - left) + down * (bottom - top)
        start, last = (
            max(0, least * steps // square // period) * period,
            min(steps, most * steps // square + 1),
        )
    reach = width * across // twice + 2
    while start <= last:
        end = start + drawn - 1 if start + drawn <= steps else steps
        behind = ((1 - 2 * start) * square - (start == 0)) // twice - origin
        ahead = ((2 * end + 1) * square - 1) // twice + origin
        half_planes = (a, b, near, -a, -b, far, dx, dy, behind, -dx, -dy, ahead)
        high = y0 + 2 * (start if dy > 0 else end) * dy // twice - reach
        low = y0 + 2 * (end if dy > 0 else start) * dy // twice + reach + 1
        if (steps | width | abs(x0) | abs(v)) >> _NEAR_BITS:
            _far.fill_convex(surface, pen, half_planes, high, low)
        else:
            fill_convex(high, low, surface, pen, half_planes, False, None, 0, 0)
        start += period


@native_on_arm
def _check_dash(dash: "tuple[int, int]") -> None:
    if isinstance(dash, _SEQUENCES) and len(dash) == 2:
        drawn, skipped = dash
        check_coords(drawn, skipped)
        if drawn > 0 and skipped >= 0:
            return
    raise ValueError(f"a dash is (pixels to draw, pixels to skip), such as (4, 2), not {dash}")


def symmetric_dda(surface: "Surface", pen: bytes, u: int, v: int, u1: int, v1: int) -> None:
    """Step each axis by its extent over a power of two. The ends come as x and y; then u is the longer."""
    left, first, right, end = clip_box(surface)
    steep = abs(v1 - v) > abs(u1 - u)
    if steep:
        u, v, u1, v1 = v, u, v1, u1
    else:
        first, end = left, right
    if u > u1:
        u, v, u1, v1 = u1, v1, u, v
    steps = bits = 1  # `bits` follow the binary point
    while steps < u1 - u:
        steps, bits = 2 * steps, bits + 1
    u_step, v_step = 2 * (u1 - u), 2 * (v1 - v)
    u, v = (u << bits) + steps, (v << bits) + steps
    step = max(0, -((u - (first << bits)) // (u_step or 1)))
    last = min(steps, ((end << bits) - 1 - u) // (u_step or 1))
    x = y = None
    while step <= last:
        along, aside = u + step * u_step >> bits, v + step * v_step >> bits
        if along != x or aside != y:
            x, y = along, aside
            fill_rect(surface, pen, y if steep else x, x if steep else y, 1, 1)
        step += 1
