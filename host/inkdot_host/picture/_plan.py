"""Where a picture lands on its target: all of the geometry that follows from sizes alone."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from inkdot_host.errors import OptionError
from inkdot_host.limits import Size, check_paper, check_size
from inkdot_host.options import Options
from inkdot_host.target import Target

Box = tuple[float, float, float, float]  # left, top, right, bottom
Extent = tuple[float, float]  # a size that need not be whole, as that of a drawing's part
Point = tuple[float, float]

# The point that each word of `--focus` names, as shares of the picture as it is shown.
_SIDES = {"top": (0.5, 0), "bottom": (0.5, 1), "left": (0, 0.5), "right": (1, 0.5)}


class Transform(NamedTuple):
    """A geometric transform, given by its inverse mapping."""

    size: Size  # of its result
    back: Callable[[Any, Any], tuple[Any, Any]]  # from a position in its result to one in its input


@dataclass(frozen=True)
class Plan:
    """The crop, turn and scale that take a source to its target."""

    source: Extent  # upright
    crop: Box
    turn: float  # degrees clockwise, from 0
    steps: list[Transform]  # from the crop to the shaped picture; none if flips and quarter turns do it all
    shaped: Extent
    window: Box  # the part of the shaped picture that shows
    placed: Size  # the window's size on the target
    canvas: Size
    scale: tuple[float, float]  # dots for each source pixel, along the source's axes

    @property
    def offset(self) -> tuple[int, int]:
        return (self.canvas[0] - self.placed[0]) // 2, (self.canvas[1] - self.placed[1]) // 2


def whole(width: float, height: float) -> Size:
    return max(1, round(width)), max(1, round(height))


def union(one: Box, other: Box) -> Box:
    return min(one[0], other[0]), min(one[1], other[1]), max(one[2], other[2]), max(one[3], other[3])


def intersection(one: Box, other: Box) -> Box | None:
    box = max(one[0], other[0]), max(one[1], other[1]), min(one[2], other[2]), min(one[3], other[3])
    return box if box[0] < box[2] and box[1] < box[3] else None


def make_plan(size: Extent, name: str, target: Target, options: Options) -> Plan:
    crop = crop_box(size, name, options)
    cropped = crop[2] - crop[0], crop[3] - crop[1]
    turn = _best_turn(cropped, target, options) if isinstance(options.rotate, str) else options.rotate % 360
    steps = _steps(cropped, options, turn)
    focus = _focus(size, crop, steps, options)
    sideways = turn % 180 == 90
    if options.corners or any(options.shear or ()) or turn % 90:
        shaped: Extent = steps[-1].size
    else:
        steps, shaped = [], cropped[::-1] if sideways else cropped
    if options.fit == "none" or not (target.width or target.height):
        shaped = whole(*shaped)
    window, placed, canvas = _fit(shaped, target, options.fit, focus)
    if target.medium.is_paper:
        check_paper(canvas[1], target.longest, name)
    check_size(canvas, f"the result for {name}")
    across, down = placed[0] / (window[2] - window[0]), placed[1] / (window[3] - window[1])
    scale = (max(across, down),) * 2 if steps else (down, across) if sideways else (across, down)
    return Plan(size, crop, turn, steps, shaped, window, placed, canvas, scale)


def focus_warnings(plan: Plan, options: Options) -> Iterator[str]:
    cut = [plan.shaped[axis] - (plan.window[axis + 2] - plan.window[axis]) > 1e-6 for axis in (0, 1)]
    axes = {"left": cut[:1], "right": cut[:1], "top": cut[1:], "bottom": cut[1:]}.get(str(options.focus), cut)
    if options.focus and options.fit != "cover":
        yield "--focus does nothing without --fit cover"
    elif options.focus and not any(axes):
        lost = "only the sides" if cut[0] else "only the top and bottom" if cut[1] else "nothing"
        yield f"--focus does nothing here, as --fit cover cuts off {lost}"


def crop_box(size: Extent, name: str, options: Options) -> Box:
    x, y, width, height = options.crop or (0, 0, *size)
    if x >= size[0] or y >= size[1]:
        raise OptionError(
            f"--crop starts at {x},{y}, outside {name}, which is {size[0]}x{size[1]}; give x,y,width,height"
        )
    return x, y, min(x + width, size[0]), min(y + height, size[1])


def _best_turn(size: Extent, target: Target, options: Options) -> int:
    """A quarter turn, if all of the picture then fits at a larger scale."""
    width, height = _steps(size, options, 0)[-1].size if options.corners or options.shear else size
    if not (target.width or target.height):
        return 0
    upright, turned = (min(_scales(each, target)) for each in ((width, height), (height, width)))
    if options.fit == "none":
        upright, turned = min(upright, 1), min(turned, 1)
    too_long = target.medium.is_paper and width * turned > target.longest
    return 90 if turned > upright and not too_long else 0


def _focus(size: Extent, crop: Box, steps: list[Transform], options: Options) -> Point:
    """The point of `--focus`, as shares of the shaped picture."""
    if not isinstance(options.focus, tuple):
        return _SIDES.get(options.focus or "", (0.5, 0.5))
    x, y = focus_point(options.focus, size)
    width, height = steps[-1].size

    def miss(shares: Point) -> float:
        at = shares[0] * width, shares[1] * height
        for step in reversed(steps):
            at = step.back(*at)
        return math.dist(at, (x - crop[0], y - crop[1]))

    # The steps only lead back, so the place is searched for, in ever smaller strides.
    best = 0.5, 0.5
    for stride in (0.25 * 0.7**n for n in range(30)):
        around = [(best[0] + i * stride, best[1] + j * stride) for i in (0, -1, 1) for j in (0, -1, 1)]
        best = min(around, key=miss)
    return round(best[0], 4), round(best[1], 4)


def focus_point(focus: Point, size: Extent) -> Point:
    """The point of `--focus X,Y`, in the source's pixels."""
    x, y = (focus[0] * size[0], focus[1] * size[1]) if max(focus) <= 1 else focus
    if x > size[0] or y > size[1]:
        raise OptionError(
            f"--focus {x:g},{y:g} is outside the picture, which is {size[0]:g}x{size[1]:g}; "
            "give a point in it, or shares from 0 to 1"
        )
    return x, y


def _scales(size: Extent, target: Target) -> list[float]:
    return [wanted / own for wanted, own in zip((target.width, target.height), size, strict=True) if wanted]


def _fit(size: Extent, target: Target, fit: str, focus: Point) -> tuple[Box, Size, Size]:
    """The window, its size on the target, and the target's size."""
    width, height = size
    everything = (0, 0, width, height)
    if fit == "none" or not (target.width or target.height):
        width, height = whole(width, height)
        canvas = target.width or width, target.height or height
        placed = min(width, canvas[0]), min(height, canvas[1])
        left, top = (width - placed[0]) // 2, (height - placed[1]) // 2
        return (left, top, left + placed[0], top + placed[1]), placed, canvas
    scales = _scales(size, target)
    placed = whole(width * min(scales), height * min(scales))
    canvas = target.width or placed[0], target.height or placed[1]
    if fit == "contain" or len(scales) == 1:
        return everything, placed, canvas
    if fit == "stretch":
        return everything, canvas, canvas
    spare = [max(0, own - shown / max(scales)) for own, shown in zip(size, canvas, strict=True)]
    x, y = (
        min(max(lost / 2 + (share - 0.5) * own, 0), lost)
        for lost, share, own in zip(spare, focus, size, strict=True)
    )
    if max(scales) == 1:  # Half a pixel's shift would blur what needs no resampling.
        left, top = int(x + 0.01), int(y + 0.01)
        return (left, top, left + canvas[0], top + canvas[1]), canvas, canvas
    return (x, y, width - (spare[0] - x), height - (spare[1] - y)), canvas, canvas


def _steps(size: Extent, options: Options, turn: float) -> list[Transform]:
    steps = [_corners(options.corners) if options.corners else _linear(size, 1, 0, 0, 1)]
    x_sign = -1 if options.flip in ("horizontal", "both") else 1
    y_sign = -1 if options.flip in ("vertical", "both") else 1
    x_shear, y_shear = options.shear or (0, 0)
    cos, sin = (function(math.radians(turn)) for function in (math.cos, math.sin))
    for matrix in (x_sign, 0, 0, y_sign), (1, x_shear, 0, 1), (1, 0, y_shear, 1), (cos, -sin, sin, cos):
        if matrix != (1, 0, 0, 1):
            steps.append(_linear(steps[-1].size, *matrix))
    return steps


def _linear(size: Extent, a: float, b: float, c: float, d: float) -> Transform:
    """x' = ax + by and y' = cx + dy about the centre, into a box that just holds the result."""
    width, height = size
    new_width = math.ceil(abs(a) * width + abs(b) * height - 1e-6)
    new_height = math.ceil(abs(c) * width + abs(d) * height - 1e-6)
    determinant = a * d - b * c

    def back(x: Any, y: Any) -> tuple[Any, Any]:
        x, y = (x - new_width / 2) / determinant, (y - new_height / 2) / determinant
        return d * x - b * y + width / 2, a * y - c * x + height / 2

    return Transform((new_width, new_height), back)


def _corners(numbers: tuple[float, ...]) -> Transform:
    corners = list(zip(numbers[::2], numbers[1::2], strict=True))
    top, right, bottom, left = (math.dist(corners[i], corners[(i + 1) % 4]) for i in range(4))
    width, height = round((top + bottom) / 2), round((left + right) / 2)
    if not (width and height):
        raise OptionError("--corners enclose no picture; give four points, clockwise from the top left")

    def back(x: Any, y: Any) -> tuple[Any, Any]:
        u, v = x / width, y / height
        shares = (1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v
        pairs = list(zip(shares, corners, strict=True))
        return sum(share * at[0] for share, at in pairs), sum(share * at[1] for share, at in pairs)

    return Transform((width, height), back)
