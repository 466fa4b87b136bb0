"""A stand-in for MicroPython's `framebuf`, which gives the same bytes."""

from collections.abc import Iterable, Sequence
from operator import index
from typing import Any

from inkdot_host.programs._micropython._framebuf import _font, _shapes
from inkdot_host.programs._micropython._framebuf._formats import (
    GS2_HMSB,
    GS4_HMSB,
    GS8,
    MONO_HLSB,
    MONO_HMSB,
    MONO_VLSB,
    RGB565,
    Pixels,
    open_pixels,
)

__all__ = (
    "GS2_HMSB",
    "GS4_HMSB",
    "GS8",
    "MONO_HLSB",
    "MONO_HMSB",
    "MONO_VLSB",
    "MVLSB",
    "RGB565",
    "FrameBuffer",
    "FrameBuffer1",
)

MVLSB = MONO_VLSB
_QUADRANTS = (1, -1), (-1, -1), (-1, 1), (1, 1)  # the signs of x and y, in the order of the mask's bits


def _whole(*numbers: int) -> Iterable[int]:
    """The numbers. Like MicroPython, it refuses a float."""
    return map(index, numbers)


def _plot(pixels: Pixels, points: Iterable[_shapes.Point], c: int) -> None:
    colour = pixels.colour(index(c))
    for x, y in points:
        if 0 <= x < pixels.width and 0 <= y < pixels.height:
            pixels.set(x, y, colour)


def _fill(pixels: Pixels, x: int, y: int, w: int, h: int, c: int) -> None:
    x, y, w, h, c = _whole(x, y, w, h, c)
    pixels.fill_rect(x, y, w, h, pixels.colour(c))


class FrameBuffer:
    """No method calls another, and its one attribute is private: drivers subclass it and use any name."""

    def __init__(
        self, buffer: Any, width: int, height: int, format: int, stride: int | None = None, /
    ) -> None:
        self.__pixels = open_pixels(buffer, index(width), index(height), format, stride)
        if self.__pixels.data.readonly:
            raise TypeError("object with buffer protocol required: it must be writable, as a bytearray is")

    def __buffer__(self, flags: int) -> memoryview:
        return self.__pixels.data[:]

    def __bytes__(self) -> bytes:
        return self.__pixels.data.tobytes()

    def fill(self, c: int, /) -> None:
        _fill(self.__pixels, 0, 0, self.__pixels.width, self.__pixels.height, c)

    def fill_rect(self, x: int, y: int, w: int, h: int, c: int, /) -> None:
        _fill(self.__pixels, x, y, w, h, c)

    def pixel(self, x: int, y: int, c: int | None = None, /) -> int | None:
        pixels, x, y = self.__pixels, index(x), index(y)
        if 0 <= x < pixels.width and 0 <= y < pixels.height:
            if c is None:
                return pixels.get(x, y)
            pixels.set(x, y, pixels.colour(index(c)))
        return None

    def hline(self, x: int, y: int, w: int, c: int, /) -> None:
        _fill(self.__pixels, x, y, w, 1, c)

    def vline(self, x: int, y: int, h: int, c: int, /) -> None:
        _fill(self.__pixels, x, y, 1, h, c)

    def line(self, x1: int, y1: int, x2: int, y2: int, c: int, /) -> None:
        _plot(self.__pixels, _shapes.line(*_whole(x1, y1, x2, y2)), c)

    def rect(self, x: int, y: int, w: int, h: int, c: int, f: object = False, /) -> None:
        sides = (x, y, w, 1), (x, y + h - 1, w, 1), (x, y, 1, h), (x + w - 1, y, 1, h)
        for box in [(x, y, w, h)] if f else sides:
            _fill(self.__pixels, *box, c)

    def ellipse(self, x: int, y: int, xr: int, yr: int, c: int, f: object = False, m: int = 15, /) -> None:
        x, y, xr, yr = _whole(x, y, xr, yr)
        quarter = list(_shapes.quarter_ellipse(xr, yr))
        for bit, (x_sign, y_sign) in enumerate(_QUADRANTS):
            if not m >> bit & 1:
                continue
            if f:
                for u, v in quarter:
                    _fill(self.__pixels, x if x_sign > 0 else x - u, y + y_sign * v, u + 1, 1, c)
            else:
                _plot(self.__pixels, ((x + x_sign * u, y + y_sign * v) for u, v in quarter), c)

    def poly(self, x: int, y: int, coords: Any, c: int, f: object = False, /) -> None:
        numbers = memoryview(coords).tolist()
        corners = list(zip(numbers[::2], numbers[1::2], strict=False))
        x, y = _whole(x, y)
        if corners and f:
            for left, right, row in _shapes.polygon_spans(corners):
                _fill(self.__pixels, x + left, y + row, right - left + 1, 1, c)
            return
        for at, (u, v) in enumerate(corners):
            _plot(
                self.__pixels, _shapes.line(x + u, y + v, x + corners[at - 1][0], y + corners[at - 1][1]), c
            )

    def text(self, s: str | bytes, x: int, y: int, c: int = 1, /) -> None:
        if not isinstance(s, str | bytes):
            raise TypeError(f"can't convert '{type(s).__name__}' object to str implicitly")
        x, y = _whole(x, y)
        codes = (s.encode() if isinstance(s, str) else s).partition(b"\0")[0]
        places = ((code if _font.FIRST <= code <= _font.LAST else _font.LAST) - _font.FIRST for code in codes)
        columns = b"".join(_font.COLUMNS[8 * place : 8 * place + 8] for place in places)
        points = ((x + u, y + v) for u, bits in enumerate(columns) if bits for v in range(8) if bits >> v & 1)
        _plot(self.__pixels, points, c)

    def scroll(self, xstep: int, ystep: int, /) -> None:
        pixels = self.__pixels
        # From the far end, so that each pixel is read before it is written over.
        columns, rows = (
            range(max(0, step), min(size, size + step))[:: -1 if step > 0 else 1]
            for step, size in zip(_whole(xstep, ystep), (pixels.width, pixels.height), strict=True)
        )
        for y in rows:
            for x in columns:
                pixels.set(x, y, pixels.get(x - xstep, y - ystep))

    def blit(self, fbuf: "Source", x: int, y: int, key: int = -1, palette: "Source | None" = None, /) -> None:
        pixels, source = self.__pixels, FrameBuffer.__open(fbuf)
        colours = None if palette is None else FrameBuffer.__open(palette)
        x, y, key = _whole(x, y, key)
        columns = range(max(0, x), min(pixels.width, x + source.width))
        for row in range(max(0, y), min(pixels.height, y + source.height)):
            for column in columns:
                colour = source.get(column - x, row - y)
                if colours:
                    colour = colours.get(colour, 0)
                if colour != key:
                    pixels.set(column, row, pixels.colour(colour))

    @staticmethod
    def __open(source: "Source") -> Pixels:
        if isinstance(source, FrameBuffer):
            return source.__pixels
        if not isinstance(source, tuple | list):
            raise TypeError(f"object '{type(source).__name__}' isn't a FrameBuffer, a tuple or a list")
        return open_pixels(*source)


Source = FrameBuffer | Sequence[Any]


def FrameBuffer1(buffer: Any, width: int, height: int, stride: int | None = None, /) -> FrameBuffer:
    return FrameBuffer(buffer, width, height, MONO_VLSB, stride)
