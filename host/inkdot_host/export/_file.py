"""One picture as a file."""

import io
import os
from pathlib import Path

from PIL import Image

from inkdot_host.errors import warn
from inkdot_host.export import _c, _module
from inkdot_host.export._formats import Encoding, format_for
from inkdot_host.export._names import clash_warnings
from inkdot_host.export._packing import black_and_white, check_dots, pack
from inkdot_host.files import write_file
from inkdot_host.options import check_text

_PILLOW_FORMATS = {"png": "PNG", "pbm": "PPM", "pgm": "PPM", "bmp": "BMP"}


def save(
    image: Image.Image,
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    layout: str = "horizontal",
    library: str | None = None,
    name: str | None = None,
    levels: int | None = None,
    ink: str | None = None,
) -> None:
    """Write `encode`'s bytes to a file, whose suffix and stem are the default format and name."""
    format, name = format_for(path, format), name or Path(path).stem
    write_file(path, encode(image, format, layout=layout, library=library, name=name, levels=levels, ink=ink))


def encode(
    image: Image.Image,
    format: str = "png",
    *,
    layout: str = "horizontal",
    library: str | None = None,
    name: str | None = None,
    levels: int | None = None,
    ink: str | None = None,
) -> bytes:
    """A picture of mode "1" or "L" in one of `FORMATS`.

    `library` is "adafruit-gfx" or "u8g2", for h, c or bin as that library draws them.
    `name` is any text, from which the identifiers of generated code are made. `levels` is the number
    of greys that the picture was halftoned to, and fixes the bits a pixel of py, h, c and bin; by
    default it is 2 for mode "1", else the fewest of 4, 16 and 256 that lose nothing.
    `ink` is the colour of the set bits of an XBM, or for a `library`: by default "white" for a picture that
    was made for an OLED, and else "black".
    """
    data, warnings = encode_with_warnings(image, Encoding(format, layout, library, levels, ink), name)
    warn(warnings)
    return data


def encode_with_warnings(image: Image.Image, encoding: Encoding, name: str | None) -> tuple[bytes, list[str]]:
    """What `encode` returns, and what it warns of."""
    check_text(name=name)
    return _encode(image, encoding, name or ""), clash_warnings(name or "", encoding.format)


def _encode(image: Image.Image, encoding: Encoding, name: str) -> bytes:
    format = encoding.format
    if format in _PILLOW_FORMATS:
        check_dots(image)
        if format == "pbm":
            image = black_and_white(image, "the format pbm")
        stream = io.BytesIO()
        (image.convert("L") if format == "pgm" else image).save(stream, _PILLOW_FORMATS[format])
        return stream.getvalue()
    bitmap = pack(image, encoding)
    if format == "bin":
        return bitmap.data
    if format == "py":
        return _module.of_picture(name, bitmap).encode()
    return (_c.xbm(name, bitmap) if format == "xbm" else _c.of_picture(name, bitmap, encoding)).encode()
