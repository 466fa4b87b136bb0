"""Picture files from flash or SD, streamed in rows to a display, a printer or a canvas."""

from inkdot import dither
from inkdot._port import TYPE_CHECKING, native
from inkdot.pictures._picture import Picture
from inkdot.pictures._reader import PictureError

if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

kernels = native("inkdot.pictures._rows_viper")

__all__ = ("Picture", "PictureError", "draw", "gamma_table", "show")


def show(
    device: "Any",
    source: "Any",
    *,
    fit: bool = True,
    tone: "bytes | None" = None,
    method: str = "balanced",
    levels: int = 2,
    background: "int | None" = None,
    refresh: str = "auto",
    **halftoner_options: "Any",
) -> None:
    """Show or print a picture file, centred, with no frame buffer.

    `background` is 1 for white margins and 0 for black; by default only an OLED's are black.
    """
    if background is None:
        background = device.kind != "oled"
    bits = 1 if levels == 2 else 2
    with Picture(source) as picture:
        dots = _Dots(picture, device.width, device.height or None, fit, tone)
        halftoner = dither.create(method, dots.width, levels=levels, **halftoner_options)
        height = device.height or dots.height
        row = bytearray((b"\xff" if background else b"\0") * ((device.width * bits + 7) // 8))
        margin = bytes(row)
        device.begin(0, 0, device.width, height, refresh=refresh, levels=levels)
        try:
            for _ in range(dots.top):
                device.write(margin)
            for packed in dots.rows(halftoner, bits):
                kernels.place(row, packed, dots.width * bits, dots.left * bits)
                device.write(row)
            for _ in range(height - dots.top - dots.height):
                device.write(margin)
            device.finish()
        except BaseException:
            device.abort()
            raise


def draw(
    canvas: "Any",
    source: "Any",
    x: int = 0,
    y: int = 0,
    width: "int | None" = None,
    height: "int | None" = None,
    *,
    fit: bool = True,
    tone: "bytes | None" = None,
    method: str = "balanced",
    **halftoner_options: "Any",
) -> "tuple[int, int]":
    """Draw a picture file centred in a box, and return the size that it got.

    A side of the box that is not given is as long as the picture needs.
    """
    from inkdot.canvas import Canvas

    with Picture(source) as picture:
        dots = _Dots(picture, width, height, fit, tone)
        halftoner = dither.create(method, dots.width, levels=2, **halftoner_options)
        strip = Canvas(dots.width, 1)
        y += dots.top
        for packed in dots.rows(halftoner, 1):
            strip.buffer[:] = packed
            canvas.blit(strip, x + dots.left, y)
            y += 1
    return dots.width, dots.height


def gamma_table(numerator: int, denominator: int = 1) -> bytes:
    """A tone table that raises grey to a power: `gamma_table(3, 2)` is gamma 1.5."""
    if not all(isinstance(term, int) and 0 < term <= 100 for term in (numerator, denominator)):
        raise ValueError("give gamma as a fraction of integers from 1 to 100, as in gamma_table(3, 2)")
    table = bytearray(256)
    level = 0
    for grey in range(256):
        # (grey / 255) ** gamma >= (level + 1/2) / 255, with both sides raised to `denominator`.
        wanted = grey**numerator * 510**denominator
        while wanted >= (2 * level + 1) ** denominator * 255**numerator:
            level += 1
        table[grey] = level
    return bytes(table)


class _Dots:
    """The part of a picture that lands in a box, and where it lands."""

    def __init__(
        self, picture: Picture, width: "int | None", height: "int | None", fit: bool, tone: "bytes | None"
    ) -> None:
        if (width is not None and width < 1) or (height is not None and height < 1):
            raise ValueError("the box for a picture must be at least 1x1")
        if tone is not None:
            tone = bytes(iter(tone))
            if len(tone) != 256:
                raise ValueError(f"a tone table has 256 entries, not {len(tone)}")
        size = _fitted(picture, width, height) if fit else (picture.width, picture.height)
        self.left, self._skipped_columns, self.width = _centred(size[0], width)
        self.top, self._skipped_rows, self.height = _centred(size[1], height)
        self._rows = picture.rows(*size)
        self._tone = tone

    def rows(self, halftoner: "Any", bits: int) -> "Iterator[bytearray]":
        packed = bytearray((self.width * bits + 7) // 8)
        grey = None
        for y, whole in enumerate(self._rows, -self._skipped_rows):
            if grey is None:
                grey = memoryview(whole)[self._skipped_columns :]
            if y >= 0:
                if self._tone:
                    kernels.look_up(grey, self._tone, self.width)
                halftoner.row(grey, packed)
                yield packed
            if y == self.height - 1:
                return


def _fitted(picture: Picture, width: "int | None", height: "int | None") -> "tuple[int, int]":
    """Enlarged by a whole factor, so that all pixels stay alike; reduced by just as much as it takes."""
    if width and (not height or width * picture.height <= height * picture.width):
        new, old = width, picture.width
    elif height:
        new, old = height, picture.height
    else:
        new = old = 1
    if new > old:
        new, old = new // old, 1
    return max(1, (picture.width * new + old // 2) // old), max(1, (picture.height * new + old // 2) // old)


def _centred(length: int, room: "int | None") -> "tuple[int, int, int]":
    """The margin before, the part cut off before, and the length that shows."""
    room = room or length
    return max(0, room - length) // 2, max(0, length - room) // 2, min(length, room)
