"""Writing halftoned pictures as picture files, as source code, or as bare bytes."""

from inkdot_host.export._assets import NamedDots
from inkdot_host.export._file import encode, encode_with_warnings, save
from inkdot_host.export._formats import (
    BYTE_FORMATS,
    FORMATS,
    LAYOUTS,
    LIBRARIES,
    TEXT_FORMATS,
    Encoding,
    default_format,
    format_for,
)
from inkdot_host.export._set import (
    SetWriter,
    encode_all,
    is_folder,
    save_all,
)

__all__ = [
    "BYTE_FORMATS",
    "FORMATS",
    "LAYOUTS",
    "LIBRARIES",
    "TEXT_FORMATS",
    "Encoding",
    "NamedDots",
    "SetWriter",
    "default_format",
    "encode",
    "encode_all",
    "encode_with_warnings",
    "format_for",
    "is_folder",
    "save",
    "save_all",
]
