"""The output formats, and the choices that go with each."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from inkdot_host.errors import OptionError
from inkdot_host.options import check_text


class Library(NamedTuple):
    """A graphics library for C, which draws the set bits of a picture in ink."""

    left_bit: int  # that holds a byte's left pixel
    call: str


FORMATS = ("png", "pbm", "pgm", "bmp", "xbm", "py", "h", "c", "bin")
BYTE_FORMATS = ("py", "h", "c", "bin")  # those that take either layout, and several pictures
TEXT_FORMATS = ("py", "h", "c", "xbm")
LAYOUTS = ("horizontal", "vertical")
LIBRARIES = {
    "adafruit-gfx": Library(7, "display.drawBitmap(x, y, {bits}, {width}, {height}, {ink});"),
    "u8g2": Library(0, "u8g2.drawXBMP(x, y, {width}, {height}, {bits});"),
}

_LIBRARY_FORMATS = ("h", "c", "bin")
_ALIASES = {"hpp": "h", "cpp": "c", "raw": "bin"}


@dataclass(frozen=True)
class Encoding:
    """How dots become a file. Making one checks the choices, which are those of `encode`."""

    format: str
    layout: str = "horizontal"
    library: str | None = None
    levels: int | None = None
    ink: str | None = None

    def __post_init__(self) -> None:
        check_text(format=self.format, layout=self.layout, library=self.library, ink=self.ink)
        key = self.format.lower().removeprefix(".")
        key = _ALIASES.get(key, key)
        if key not in FORMATS:
            raise OptionError(f"cannot write the format {self.format!r}; choose from {', '.join(FORMATS)}")
        object.__setattr__(self, "format", key)
        if self.layout not in LAYOUTS:
            raise OptionError(f"unknown layout {self.layout!r}; choose {' or '.join(LAYOUTS)}")
        if self.layout == "vertical" and key not in BYTE_FORMATS:
            raise OptionError(
                f"the format {key} has no vertical layout; choose from {', '.join(BYTE_FORMATS)}"
            )
        if self.ink not in (None, "black", "white"):
            raise OptionError(f"unknown ink {self.ink!r}; choose black or white")
        if self.levels is not None and self.levels not in range(2, 257):
            raise OptionError(f"levels must be from 2 to 256, not {self.levels!r}")
        if self.library is not None:
            self._check_library()

    def _check_library(self) -> None:
        if self.library not in LIBRARIES:
            raise OptionError(f"unknown library {self.library!r}; choose {' or '.join(LIBRARIES)}")
        if self.format not in _LIBRARY_FORMATS:
            formats = ", ".join(_LIBRARY_FORMATS)
            raise OptionError(f"--library {self.library} takes no {self.format} file; choose from {formats}")
        if self.layout == "vertical":
            raise OptionError(f"--library {self.library} draws rows, not pages; leave out --layout")


def default_format(library: str | None) -> str:
    """The format where no suffix gives one, as in a folder or on stdout."""
    return "h" if library else "png"


def format_for(path: str | os.PathLike[str], format: str | None = None) -> str:
    """The format that was given, or else the file's suffix."""
    if not (format := format or Path(path).suffix):
        raise OptionError(f"cannot tell a format from the name {path}; end it in .{', .'.join(FORMATS)}")
    return format
