"""Plays scenes on the firmware. This file runs under MicroPython too."""

from inkdot import bands, transform
from inkdot.canvas import XOR, Canvas, grey, pattern


def _resolve(value, canvas):
    if isinstance(value, str):
        return XOR if value == "xor" else canvas
    if isinstance(value, tuple) and value and isinstance(value[0], str):
        return (grey if value[0] == "grey" else pattern)(value[1])
    return value


def perform(canvas, calls):
    for name, arguments, options in calls:
        arguments = [_resolve(value, canvas) for value in arguments]
        getattr(canvas, name)(*arguments, **{key: _resolve(value, canvas) for key, value in options.items()})


def play(picture, calls, rows=None):
    """The bytes that `calls` leave on `picture`: on a whole canvas, in bands of `rows`, or transformed."""
    bits, width, height = picture
    if calls[0][0] in transform.__all__:
        name, arguments, options = calls[0]
        return bytes(getattr(transform, name)(picture, *arguments, **options).buffer)
    if rows:
        calls = [("blit", (picture, 0, 0), {})] + calls  # noqa: RUF005 - MicroPython has no starred displays
        drawn = bands.render(width, height, lambda canvas: perform(canvas, calls), rows=rows)
        return b"".join([bytes(band) for band in drawn])
    # Viper checks no bounds, so a stray write would land in the margins.
    margin = b"\x5a" * 40
    memory = bytearray(margin + bits + margin)
    perform(Canvas(width, height, memoryview(memory)[40:-40]), calls)
    assert memory[:40] == margin and memory[-40:] == margin, calls
    return bytes(memory[40:-40])
