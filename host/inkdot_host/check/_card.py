"""The test card: a border, a marked corner, the size, fine lines and a grey wedge."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise

from PIL import Image, ImageChops, ImageDraw

from inkdot import text
from inkdot.canvas import Canvas
from inkdot_host.target import Target

Pattern = Callable[[int, int], bool]  # whether a dot has ink

_PERIOD = 4  # of every pattern, both ways
_FINE_LINES: tuple[Pattern, ...] = (
    lambda x, y: x % 2 == 0,
    lambda x, y: y % 2 == 0,
    lambda x, y: (x + y) % 4 == 0,  # rows that are out of order break a diagonal
)
_BAYER = ((0, 8, 2, 10), (12, 4, 14, 6), (3, 11, 1, 9), (15, 7, 13, 5))

# In dots of the smallest card. All but the border and the patterns grows with the display.
_LEAST_WIDTH, _MARGIN, _GAP, _CORNER, _LINE, _BANDS = 72, 3, 2, 10, 10, 26
_LARGEST_SCALE = 6


def cards(target: Target, trials: Sequence[str]) -> Iterator[tuple[str, Image.Image]]:
    """Each refresh to ask for, with its picture. The last trial of a kind turns that kind's NO into OK."""
    verdicts = dict.fromkeys(trials, "NO")
    yield "full", draw_card(target, verdicts)
    for done, kind in enumerate(trials, 1):
        verdicts[kind] = str(done) if kind in trials[done:] else "OK"
        yield kind, draw_card(target, verdicts)


def draw_card(target: Target, verdicts: Mapping[str, str]) -> Image.Image:
    """Lit on an OLED's black, and black on any other white."""
    assert target.width
    width, height = target.width, target.height or target.width * 5 // 8
    lines = [f"{kind} {verdict}" for kind, verdict in verdicts.items()]
    scale = min(width // _LEAST_WIDTH, height // (_LINE * (1 + len(lines)) + _BANDS), _LARGEST_SCALE) or 1
    margin, gap, corner = _MARGIN * scale, _GAP * scale, _CORNER * scale

    card = Image.new("1", (width, height))
    pen = ImageDraw.Draw(card)
    pen.rectangle((0, 0, width - 1, height - 1), outline=255)
    pen.polygon(((0, 0), (corner, 0), (0, corner)), fill=255)

    size = f"{width}x{height}" if target.height else f"{width} dots"
    left = corner + gap
    if left + text.measure(size)[0] * scale < width:
        top = _write(card, size, left, gap, scale)
    else:
        top = _write(card, size.replace("x", "\nx"), margin, corner, scale)
    for line in lines:
        top = _write(card, line, margin, top, scale)

    middle = (top + height - margin) // 2
    _band(card, _FINE_LINES, (margin, top + scale, width - margin, middle - scale), gap)
    _band(
        card,
        [_grey(ink) for ink in range(16, 0, -2)],
        (margin, middle + scale, width - margin, height - margin),
    )
    return card if target.kind == "oled" else ImageChops.invert(card)


def _write(card: Image.Image, words: str, x: int, y: int, scale: int) -> int:
    """In the board's own font, which is on every computer. Returns the y of the next line."""
    width, height = text.measure(words)
    canvas = Canvas(width, height)
    text.draw(canvas, words, 0, 0)
    letters = Image.frombytes("1", (width, height), bytes(canvas.buffer))
    card.paste(255, (x, y), letters.resize((width * scale, height * scale)))
    return int(y + height * scale)


def _grey(sixteenths: int) -> Pattern:
    return lambda x, y: _BAYER[y][x] < sixteenths


def _band(
    card: Image.Image, patterns: Sequence[Pattern], box: tuple[int, int, int, int], gap: int = 0
) -> None:
    """The patterns side by side, as far as there is room."""
    left, top, right, bottom = box
    edges = [left + (right + gap - left) * index // len(patterns) for index in range(len(patterns) + 1)]
    for pattern, (start, end) in zip(patterns, pairwise(edges), strict=True):
        width, height = end - gap - start, bottom - top
        if width > 0 and height > 0:
            rows = [bytes(pattern(x % _PERIOD, y) for x in range(width)) for y in range(_PERIOD)]
            dots = b"".join(rows[y % _PERIOD] for y in range(height))
            card.paste(Image.frombytes("1", (width, height), dots, "raw", "1;8"), (start, top))
