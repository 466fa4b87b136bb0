"""Picture files from flash, SD or a socket, streamed in rows to a display, a printer or a canvas.

A format's module loads when a file first needs it. To preload its native code at the start of a program,
as an ESP32 may require, import it there: `from inkdot.pictures import jpeg, png, pnm, progressive`.
"""

import gc

from inkdot import dither
from inkdot._platform import MICROPYTHON, TYPE_CHECKING, load_native
from inkdot.pictures._limits import PictureError, check_size
from inkdot.pictures._picture import Picture, resized

if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

kernels = load_native("inkdot.pictures._rows_viper")

__all__ = ("Picture", "PictureError", "draw", "gamma_table", "show")


def show(
    device: "Any",
    source: "Any",
    *,
    fit: bool = True,
    tone: "bytes | str | None" = None,
    method: str = "balanced",
    levels: int = 2,
    background: "int | None" = None,
    refresh: str = "auto",
    **halftoner_options: "Any",
) -> None:
    """Show or print a picture file, centred. The update is finished only if the whole file was sound.

    `background`, for the margins and what is transparent, is 1 for white and 0 for black; by default
    only an OLED's is black. `tone` is a table of 256 greys, or "board" for the flashed board's.
    """
    if background is None:
        background = device.kind != "oled"
    bits = 1 if levels == 2 else 2
    table = _table(tone, getattr(device, "config", None))
    if MICROPYTHON:
        gc.collect()  # or small objects land beyond the garbage, and split the room for the reader's buffer
    with Picture(source, background=background) as picture:
        placed = _Placement(picture, device.width, device.height or None, fit, table)
        rows = placed.rows(method, levels, halftoner_options)
        height = device.height or placed.height

        def send(rows: "Iterator[bytes | bytearray]") -> None:
            packed = next(rows)  # a lack of RAM and most faults of a file show before the device is touched
            row = bytearray((b"\xff" if background else b"\0") * ((device.width * bits + 7) // 8))
            margin = bytes(row)
            device.begin(0, 0, device.width, height, refresh=refresh, levels=levels)
            try:
                for _ in range(placed.top):
                    device.write(margin)
                kernels.copy_bits(placed.left * bits, placed.width * bits, row, packed)
                device.write(row)
                for packed in rows:
                    kernels.copy_bits(placed.left * bits, placed.width * bits, row, packed)
                    device.write(row)
                for _ in range(height - placed.top - placed.height):
                    device.write(margin)
                device.finish()
            except BaseException:
                device.abort()
                raise

        if hasattr(device, "is_updating") and device.is_updating():
            # A handler cannot wait. Its source may be gone when its turn comes, so the dots are kept.
            kept = [bytes(row) for row in rows]
            device.submit(lambda: send(iter(kept)), refresh)
        else:
            send(rows)


def draw(
    canvas: "Any",
    source: "Any",
    x: int = 0,
    y: int = 0,
    width: "int | None" = None,
    height: "int | None" = None,
    *,
    fit: bool = True,
    tone: "bytes | str | None" = None,
    method: str = "balanced",
    background: int = 1,
    **halftoner_options: "Any",
) -> "tuple[int, int]":
    """Draw a picture file centred in a region, and return the size that it got.

    A side of the region that is not given is as long as the picture needs. What is transparent
    becomes `background`.
    """
    from inkdot.canvas import Canvas  # a program that only calls `show` needs none of its RAM

    table = _table(tone, None)
    with Picture(source, background=background) as picture:
        placed = _Placement(picture, width, height, fit, table)
        strip = Canvas(placed.width, 1)
        y += placed.top
        for packed in placed.rows(method, 2, halftoner_options):
            strip.buffer[:] = packed
            canvas.blit(strip, x + placed.left, y)
            y += 1
    return placed.width, placed.height


def gamma_table(numerator: int, denominator: int = 1) -> bytes:
    """A tone table that raises grey to a power: `gamma_table(3, 2)` is gamma 1.5."""
    if not all(isinstance(term, int) and 0 < term <= 100 for term in (numerator, denominator)):
        raise ValueError("give gamma as a fraction of integers from 1 to 100, as in gamma_table(3, 2)")
    table = bytearray(256)
    # (grey / 255) ** gamma >= (level + 1/2) / 255, with both sides raised to `denominator`.
    grey_factor, level_factor = 510**denominator, 255**numerator
    level, bound = 0, level_factor
    for grey in range(256):
        wanted = grey**numerator * grey_factor
        while wanted >= bound:
            level += 1
            bound = (2 * level + 1) ** denominator * level_factor
        table[grey] = level
    return bytes(table)


def _table(tone: "bytes | str | None", config: "dict[str, Any] | None") -> "bytes | None":
    if tone is None:
        return None
    if isinstance(tone, str):
        if tone != "board":
            raise ValueError(f'tone is "board" or a table of 256 greys, not {tone!r}')
        from inkdot.pictures._tone import board_table  # only those who ask for it pay its RAM

        return board_table(config)
    table = bytes(iter(tone))
    if len(table) != 256:
        raise ValueError(f"a tone table has 256 entries, not {len(table)}")
    return table


class _Placement:
    """A picture's place in a region: its fitted size, its margins, and the part that is not cropped."""

    def __init__(
        self, picture: Picture, width: "int | None", height: "int | None", fit: bool, tone: "bytes | None"
    ) -> None:
        if (width is not None and width < 1) or (height is not None and height < 1):
            raise ValueError("the box for a picture must be at least 1x1")
        self._size = size = _fitted(picture, width, height) if fit else (picture.width, picture.height)
        check_size(*size)
        self.left, x, self.width = _centred(size[0], width)
        self.top, y, self.height = _centred(size[1], height)
        self._region = (x, y, self.width, self.height)
        self._reader = picture._reader
        self._tone = tone

    def rows(self, method: str, levels: int, options: "dict[str, Any]") -> "Iterator[bytearray]":
        try:
            yield from self._upright(method, levels, options)
        except MemoryError:
            raise self._reader.too_large()

    def _upright(self, method: str, levels: int, options: "dict[str, Any]") -> "Iterator[bytearray]":
        reader, size, region, orientation = self._reader, self._size, self._region, self._reader.orientation
        if orientation:
            size, region = orientation.size(*size), orientation.stored_region(region, size)
        greys = [self._tone[grey] if self._tone else grey for grey in reader.mono_palette]
        as_stored = size == region[2:] == (reader.width, reader.height)
        # The default method leaves black and white as they are, so such a file can go round it.
        if as_stored and sorted(greys) == [0, 255] and (method, levels, options) == ("balanced", 2, {}):
            rows = _inverted(reader.packed_rows()) if greys[0] else reader.packed_rows()
        else:
            halftoner = dither.create(method, region[2], levels=levels, **options)
            rows = self._halftoned(size, region, halftoner, levels // 2)
        if not orientation:
            return rows
        # Dots take an eighth of the RAM of greys, so the picture is halftoned as it lies, and then turned.
        return orientation.upright([bytes(row) for row in rows], region[2], levels // 2)

    def _halftoned(
        self, size: "tuple[int, int]", region: "tuple[int, int, int, int]", halftoner: "Any", bits: int
    ) -> "Iterator[bytearray]":
        left, top, width, height = region
        packed = bytearray((width * bits + 7) // 8)
        for y, whole in enumerate(resized(self._reader, *size), -top):
            if 0 <= y < height:
                grey = memoryview(whole)[left:] if left else whole
                if self._tone:
                    kernels.look_up(width, grey, self._tone)
                halftoner.row(grey, packed)
                yield packed
            if y == height - 1 and not self._reader.checks_at_end:
                return


def _inverted(rows: "Iterator[bytearray]") -> "Iterator[bytearray]":
    negative = bytes(range(255, -1, -1))
    for row in rows:
        kernels.look_up(len(row), row, negative)
        yield row


def _fitted(picture: Picture, width: "int | None", height: "int | None") -> "tuple[int, int]":
    """The size that fits: enlarged by a whole factor, to keep pixels alike, or reduced just enough."""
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
