"""Where a picture lands on its target: all of the geometry that follows from sizes alone."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from inkdot_host.errors import OptionError
from inkdot_host.limits import Size, check_paper, check_size
from inkdot_host.options import Options
from inkdot_host.target import Target

Box = tuple[float, float, float, float]  # left, top, right, bottom


class Step(NamedTuple):
    size: Size  # of its result
    back: Callable[[Any, Any], tuple[Any, Any]]  # from a position in its result to one in its input


@dataclass(frozen=True)
class Plan:
    crop: tuple[int, int, int, int]  # left, top, right, bottom in the upright source
    steps: list[Step]  # from the crop to the shaped picture; none if flips and quarter turns do it all
    shaped: Size
    window: Box  # the part of the shaped picture that shows
    placed: Size  # the window's size on the target
    canvas: Size
    scale: tuple[float, float]  # dots for each source pixel, along the source's axes

    @property
    def offset(self) -> tuple[int, int]:
        return (self.canvas[0] - self.placed[0]) // 2, (self.canvas[1] - self.placed[1]) // 2


def make_plan(size: Size, name: str, target: Target, options: Options) -> Plan:
    crop = _crop(size, name, options)
    shaped = crop[2] - crop[0], crop[3] - crop[1]
    steps = []
    sideways = options.rotate % 180 == 90
    if options.corners or any(options.shear or ()) or options.rotate % 90:
        steps = _steps(shaped, options)
        shaped = steps[-1].size
    elif sideways:
        shaped = shaped[::-1]
    window, placed, canvas = _fit(shaped, target, options.fit)
    if target.kind == "printer":
        check_paper(canvas[1], name)
    check_size(canvas, f"the result for {name}")
    across, down = placed[0] / (window[2] - window[0]), placed[1] / (window[3] - window[1])
    scale = (max(across, down),) * 2 if steps else (down, across) if sideways else (across, down)
    return Plan(crop, steps, shaped, window, placed, canvas, scale)


def _crop(size: Size, name: str, options: Options) -> tuple[int, int, int, int]:
    x, y, width, height = options.crop or (0, 0, *size)
    if x >= size[0] or y >= size[1]:
        raise OptionError(
            f"--crop starts at {x},{y}, outside {name}, which is {size[0]}x{size[1]}; give x,y,width,height"
        )
    return x, y, min(x + width, size[0]), min(y + height, size[1])


def _fit(size: Size, target: Target, fit: str) -> tuple[Box, Size, Size]:
    """The window, its size on the target, and the target's size."""
    width, height = size
    whole = (0, 0, width, height)
    if fit == "none" or not (target.width or target.height):
        canvas = target.width or width, target.height or height
        placed = min(width, canvas[0]), min(height, canvas[1])
        left, top = (width - placed[0]) // 2, (height - placed[1]) // 2
        return (left, top, left + placed[0], top + placed[1]), placed, canvas
    scales = [wanted / own for wanted, own in ((target.width, width), (target.height, height)) if wanted]
    placed = max(1, round(width * min(scales))), max(1, round(height * min(scales)))
    canvas = target.width or placed[0], target.height or placed[1]
    if fit == "contain" or len(scales) == 1:
        return whole, placed, canvas
    if fit == "stretch":
        return whole, canvas, canvas
    x, y = (max(0, (own - shown / max(scales)) / 2) for own, shown in zip(size, canvas, strict=True))
    if max(scales) == 1:  # Half a pixel's shift would blur what needs no resampling.
        return (int(x), int(y), int(x) + canvas[0], int(y) + canvas[1]), canvas, canvas
    return (x, y, width - x, height - y), canvas, canvas


def _steps(size: Size, options: Options) -> list[Step]:
    steps = [_corners(options.corners) if options.corners else _linear(size, 1, 0, 0, 1)]
    x_sign = -1 if options.flip in ("horizontal", "both") else 1
    y_sign = -1 if options.flip in ("vertical", "both") else 1
    x_shear, y_shear = options.shear or (0, 0)
    cos, sin = (function(math.radians(options.rotate % 360)) for function in (math.cos, math.sin))
    for matrix in (x_sign, 0, 0, y_sign), (1, x_shear, 0, 1), (1, 0, y_shear, 1), (cos, -sin, sin, cos):
        if matrix != (1, 0, 0, 1):
            steps.append(_linear(steps[-1].size, *matrix))
    return steps


def _linear(size: Size, a: float, b: float, c: float, d: float) -> Step:
    """x' = ax + by and y' = cx + dy about the centre, into a box that just holds the result."""
    width, height = size
    new_width = math.ceil(abs(a) * width + abs(b) * height - 1e-6)
    new_height = math.ceil(abs(c) * width + abs(d) * height - 1e-6)
    determinant = a * d - b * c

    def back(x: Any, y: Any) -> tuple[Any, Any]:
        x, y = (x - new_width / 2) / determinant, (y - new_height / 2) / determinant
        return d * x - b * y + width / 2, a * y - c * x + height / 2

    return Step((new_width, new_height), back)


def _corners(numbers: tuple[float, ...]) -> Step:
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

    return Step((width, height), back)
