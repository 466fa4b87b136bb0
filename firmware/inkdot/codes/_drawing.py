"""Drawing a code on a canvas so that it scans: whole dots to a module, dark on light, in a quiet zone."""

from inkdot._platform import TYPE_CHECKING, const, load_native

if TYPE_CHECKING:
    from inkdot.canvas import Canvas
    from inkdot.codes._code import Code

_kernels = load_native("inkdot.codes._qr_viper")

_DARK = const(0)
_LIGHT = const(1)
_BITS = (128, 64, 32, 16, 8, 4, 2, 1)
_NARROW_MARGIN = const(3)  # dots
# A bar code's measures, in modules.
_ABOVE_BARS = const(2)
_MIN_BAR_HEIGHT = const(8)
_DEFAULT_BAR_HEIGHT = const(40)
_DIGIT_WIDTH = const(7)
_DIGIT_HEIGHT = const(8)  # of the built-in font, down to its baseline
_FIRST_DIGIT = const(8)  # stands so far left of the bars
_DIGIT_GROUPS = ((-_FIRST_DIGIT, 0, 1), (3, 1, 7), (50, 7, 13))  # where each starts, and which digits it has


def measure(code: "Code", scale: int = 1, margin: "int | None" = None) -> "tuple[int, int]":
    """The width and height of a code with its margins. `draw` makes a bar code lower if it lacks room."""
    bars = _DEFAULT_BAR_HEIGHT + (_DIGIT_HEIGHT if code.digits else 0)
    return _size(code, scale, _margin(code, scale, margin), bars)


def draw(
    canvas: "Canvas",
    code: "Code",
    x: int = 0,
    y: int = 0,
    width: "int | None" = None,
    height: "int | None" = None,
    *,
    scale: "int | None" = None,
    margin: "int | None" = None,
) -> "tuple[int, int, int, int]":
    """Draw a code as large as fits, or at `scale` dots a module. Returns its x, y, width and height.

    It is centred in the `width` and `height` that are given. Without them it starts at x and y, and may
    reach the canvas's edge. `margin` counts modules.
    """
    across = canvas.width - x if width is None else width
    down = canvas.height - y if height is None else height
    scale, wide, high = _fit(code, across, down, scale, margin)
    if code.height == 1:
        high = down if height else min(down, measure(code, scale)[1])
    x += (across - wide) // 2 if width else 0
    y += (down - high) // 2 if height else 0
    if x < 0 or y < 0 or x + wide > canvas.width or y + high > canvas.height:
        raise ValueError(f"the code needs {wide}x{high} dots at {x},{y}, which leaves the canvas; move it")

    canvas.fill_rect(x, y, wide, high, _LIGHT)
    row_height = high - 2 * _ABOVE_BARS * scale if code.height == 1 else scale
    left, top = x + (wide - code.width * scale) // 2, y + (high - code.height * row_height) // 2
    if code.height > 1:
        _draw_matrix(canvas, code, left, top, scale)
        return x, y, wide, high
    _draw_bars(canvas, code, left, top, scale, row_height)
    has_room = row_height >= (_MIN_BAR_HEIGHT + _DIGIT_HEIGHT) * scale and left - x >= _FIRST_DIGIT * scale
    if code.digits and has_room:
        _draw_digits(canvas, code.digits, left, top + row_height - _DIGIT_HEIGHT * scale, scale)
    return x, y, wide, high


def _draw_digits(canvas: "Canvas", digits: str, x: int, y: int, scale: int) -> None:
    """Draw an EAN-13's digits, each over the foot of its own bars, which leaves the guard bars long."""
    width = _DIGIT_WIDTH * scale
    for start, first, last in _DIGIT_GROUPS:
        left = x + start * scale
        for digit in digits[first:last]:
            canvas.fill_rect(left, y, width, _DIGIT_HEIGHT * scale, _LIGHT)
            canvas.text(digit, left + scale, y, _DARK, scale=scale)
            left += width


def _draw_matrix(canvas: "Canvas", code: "Code", x: int, y: int, scale: int) -> None:
    """Blit a QR code, enlarged a row of modules at a time."""
    if len(code.buffer) < ((code.width + 7) >> 3) * code.height:  # the kernel checks no bounds
        raise ValueError(f"the code's buffer is too short for {code.width}x{code.height} modules")
    if scale == 1:
        canvas.blit((code.buffer, code.width, code.height), x, y, ink=_DARK, paper=None)
        return
    width, row_bits = code.width * scale, (code.width + 7) & ~7
    _, first, _, count = canvas.visible()  # a tall code is drawn again for each band
    for row in range(code.height):
        if first - scale < y < first + count:
            line = bytearray((width + 7) >> 3)
            _kernels.widen(0, row * row_bits, line, code.buffer, width, scale)
            canvas.blit((bytes(line) * scale, width, scale), x, y, ink=_DARK, paper=None)
        y += scale


def _draw_bars(canvas: "Canvas", code: "Code", x: int, y: int, scale: int, height: int) -> None:
    """Draw a rectangle for each run of dark modules. Asking `code.dark` for each module is too slow."""
    run = 0
    for byte in code.buffer:
        for bit in _BITS:
            if byte & bit:
                run += scale
            elif run:
                canvas.fill_rect(x - run, y, run, height, _DARK)
                run = 0
            x += scale
    if run:
        canvas.fill_rect(x - run, y, run, height, _DARK)


def _margin(code: "Code", scale: int, margin: "int | None") -> int:
    if not isinstance(scale, int) or scale < 1:
        raise ValueError(f"the scale is a whole number of dots from 1 up, not {scale}")
    if margin is not None and (not isinstance(margin, int) or margin < 0):
        raise ValueError(f"the margin is a whole number of modules from 0 up, not {margin}")
    return code.margin if margin is None else margin


def _size(code: "Code", scale: int, margin: int, bars: int) -> "tuple[int, int]":
    high = bars + 2 * _ABOVE_BARS if code.height == 1 else code.height + 2 * margin
    return (code.width + 2 * margin) * scale, high * scale


def _fit(
    code: "Code", across: int, down: int, scale: "int | None", margin: "int | None"
) -> "tuple[int, int, int]":
    """The scale, and the least width and height at it."""
    wide, high = _size(code, 1, _margin(code, 1 if scale is None else scale, margin), _MIN_BAR_HEIGHT)
    if scale is None:
        scale = max(1, min(across // wide, down // high))
        side = min(across, down)
        # On a small OLED, a phone gains more from modules of two dots than from the whole margin.
        if scale == 1 and margin is None and code.height > 1 and 2 * (code.width + _NARROW_MARGIN) <= side:
            return 2, side, side
    wide, high = wide * scale, high * scale
    if wide > across or high > down:
        raise ValueError(
            f"the code needs {wide}x{high} dots and has {across}x{down}; shorten it, or give it more room"
        )
    return scale, wide, high
