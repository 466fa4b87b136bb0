"""The points and spans of `framebuf`'s shapes. They are matched to MicroPython's by seeded comparison."""

from collections.abc import Iterator, Sequence

Point = tuple[int, int]


def line(x0: int, y0: int, x1: int, y1: int) -> Iterator[Point]:
    """The nearest pixel at each place on the longer axis. A tie goes away from the start."""
    across, down = abs(x1 - x0), abs(y1 - y0)
    x_step, y_step = 1 if x1 > x0 else -1, 1 if y1 > y0 else -1
    steps = max(across, down, 1)
    for step in range(max(across, down) + 1):
        yield (
            x0 + x_step * ((2 * step * across + steps) // (2 * steps)),
            y0 + y_step * ((2 * step * down + steps) // (2 * steps)),
        )


def quarter_ellipse(a: int, b: int) -> Iterator[Point]:
    """The outline for x and y from 0 up, as two arcs that meet where the slope is 45 degrees."""
    if a == b == 0:
        yield 0, 0
        return
    yield from _steep_arc(a, b)
    yield from ((x, y) for y, x in _steep_arc(b, a))


def _steep_arc(a: int, b: int) -> Iterator[Point]:
    """From (a, 0), a pixel in each row: it moves in a column when that is nearer to the curve."""

    def error(x: int, y: int) -> int:
        return (b * x) ** 2 + (a * y) ** 2 - (a * b) ** 2

    x, y = a, 0
    while b * b * x >= a * a * y:
        yield x, y
        y += 1
        if error(x, y) + error(x - 1, y) > 0:
            x -= 1


def polygon_spans(corners: Sequence[Point]) -> Iterator[tuple[int, int, int]]:
    """The inside by the even-odd rule, as (left, right, y), with the lower corners and the level edges."""
    edges = list(zip(corners, [corners[-1], *corners[:-1]], strict=True))
    for (x0, y0), (x1, y1) in edges:
        if y0 == y1:
            yield min(x0, x1), max(x0, x1), y0
        else:
            x, y = (x0, y0) if y0 > y1 else (x1, y1)
            yield x, x, y
    for y in range(min(y for _, y in corners), max(y for _, y in corners)):
        crossings = sorted(
            _toward_zero(32 * x0 + _toward_zero(32 * (x1 - x0) * (y - y0), y1 - y0) + 16, 32)
            for (x0, y0), (x1, y1) in edges
            if (y0 > y) != (y1 > y)
        )
        for left, right in zip(crossings[::2], crossings[1::2], strict=True):
            yield left, right, y


def _toward_zero(dividend: int, divisor: int) -> int:
    return int(dividend / divisor)
