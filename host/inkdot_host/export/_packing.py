"""Packing dots into bytes."""

from typing import NamedTuple

from PIL import Image

from inkdot_host.errors import OptionError
from inkdot_host.export._formats import LIBRARIES, Encoding
from inkdot_host.inks import BLACK_AND_WHITE, Inks, even_greys


class Packing(NamedTuple):
    """Where each dot lies in the bytes, and what its bits mean."""

    layout: str = "horizontal"
    inks: Inks = BLACK_AND_WHITE
    left_bit: int = 7
    highest: str = "white"  # the colour of a set bit, or of the highest level

    def describe(self) -> str:
        """A sentence for a comment. The reader of C files goes by its words."""
        if self.layout == "vertical":
            order = "Pages of 8 rows, a byte a column, the top pixel in bit 0"
        elif self.inks.bits == 1:
            order = f"Rows padded to whole bytes, the left pixel in bit {self.left_bit}"
        else:
            order = (
                f"Rows padded to whole bytes, {self.inks.bits} bits a pixel, the left pixel in the high bits"
            )
        return f"{order}; {self.inks.levels - 1} is {self.highest}."


class Bitmap(NamedTuple):
    width: int
    height: int
    packing: Packing
    data: bytes


def check_dots(image: Image.Image) -> None:
    if not isinstance(image, Image.Image):
        raise OptionError(f"a {type(image).__name__} is not halftoned yet; pass it through convert()")
    if image.mode not in ("1", "L"):
        raise OptionError(f"a picture of mode {image.mode} is not halftoned yet; pass it through convert()")
    if 0 in image.size:
        raise OptionError(f"a picture of {image.width}x{image.height} has no pixels to write")


def pack(image: Image.Image, encoding: Encoding) -> Bitmap:
    check_dots(image)
    if encoding.format == "xbm":
        return _inked(black_and_white(image, "the format xbm"), 0, encoding)
    if library := encoding.library:
        return _inked(black_and_white(image, f"--library {library}"), LIBRARIES[library].left_bit, encoding)
    if encoding.layout == "vertical":
        return Bitmap(*image.size, Packing("vertical"), _pages(black_and_white(image, "the vertical layout")))
    inks = even_greys(int(encoding.levels)) if encoding.levels else _fewest_inks(image)
    if inks == BLACK_AND_WHITE:
        image = black_and_white(image, "one bit a pixel")
    return Bitmap(*image.size, Packing(inks=inks), inks.pack(image))


def black_and_white(image: Image.Image, holder: str) -> Image.Image:
    if not BLACK_AND_WHITE.can_draw(image):
        raise OptionError(f"{holder} holds only black and white, and this picture has greys; use 2 levels")
    return image.convert("1", dither=Image.Dither.NONE)


def _inked(image: Image.Image, left_bit: int, encoding: Encoding) -> Bitmap:
    """Rows whose set bits are ink."""
    ink = "white" if (encoding.ink or image.info.get("ink")) == "white" else "black"
    raw_mode = "1;" + "I" * (ink == "black") + "R" * (left_bit == 0)
    data = image.tobytes("raw", raw_mode.rstrip(";"))
    return Bitmap(*image.size, Packing(left_bit=left_bit, highest=ink), data)


def _fewest_inks(image: Image.Image) -> Inks:
    choices = map(even_greys, (2, 4, 16, 256))
    return next(inks for inks in choices if inks.mode == image.mode and inks.can_draw(image))


def _pages(image: Image.Image) -> bytes:
    columns = image.transpose(Image.Transpose.TRANSPOSE).tobytes("raw", "1;R")
    count = (image.height + 7) // 8
    return b"".join(columns[page::count] for page in range(count))
