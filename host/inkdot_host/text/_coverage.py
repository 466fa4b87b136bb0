"""The code points and colour tables of font files. Reading every font takes seconds, so they are cached."""

import bisect
import io
import json
import logging
import struct
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

from inkdot_host.errors import FileError
from inkdot_host.files import cache_folder, write_file

_COLOUR_TABLES = ("CBDT", "sbix", "COLR", "SVG ")
_QUIET = logging.NullHandler()  # or fontTools would remark on stderr on fonts that nobody asked for


@dataclass(frozen=True, eq=False)
class FontFile:
    """An installed font, which contains its code points."""

    path: Path
    coloured: bool
    edges: list[int]  # an inversion list: the first code point of each range, and the first after it

    def __contains__(self, code: Any) -> bool:
        return bisect.bisect(self.edges, code) % 2 == 1

    def has(self, character: str) -> bool:
        return ord(character) in self


def describe_files(paths: Iterable[Path]) -> list[FontFile]:
    """Describe each file's first face. The cache only saves time: a damaged or unwritable one is harmless."""
    cache = cache_folder() / "font-coverage-1.json"
    cached, current, found = _read_cache(cache), {}, []
    for path in paths:
        with suppress(OSError):
            status = path.stat()
            key = f"{path} {status.st_size} {status.st_mtime_ns}"
            coloured, edges = current[key] = cached.get(key) or _examine(path.read_bytes())
            found.append(FontFile(path, coloured, edges))
    if current.keys() - cached.keys():
        with suppress(OSError, FileError):
            cache.parent.mkdir(parents=True, exist_ok=True)
            write_file(cache, json.dumps(current, separators=(",", ":")).encode())
    return found


def code_points(data: bytes, index: int) -> set[int]:
    import_module("fontTools.ttLib")  # outside the `try`, which would blame the font for its failure
    try:
        return {code for code, glyph in _open(data, index).getBestCmap().items() if glyph != "0"}
    except Exception:  # fontTools raises all kinds for a damaged file
        return set()


def is_coloured(data: bytes, index: int) -> bool:
    # The list of tables comes first in a file, and this look spares most commands importing fontTools.
    if not any(tag.encode() in data[:4096] for tag in _COLOUR_TABLES):
        return False
    import_module("fontTools.ttLib")
    try:
        return any(map(_open(data, index).__contains__, _COLOUR_TABLES))
    except Exception:
        return False


def largest_colour_strike(data: bytes, index: int) -> int | None:
    """The size of the largest strike in a font of colour bitmaps, or None."""
    try:
        font = _open(data, index)
        if "sbix" in font:  # fontTools would unpack all of Apple's pictures, over 100 MB
            start = font.reader.tables["sbix"].offset
            (count,) = struct.unpack_from(">I", data, start + 4)
            strikes = struct.unpack_from(f">{count}I", data, start + 8)
            return int(max(struct.unpack_from(">H", data, start + strike)[0] for strike in strikes))
        return int(max(strike.bitmapSizeTable.ppemY for strike in font["CBLC"].strikes))
    except Exception:
        return None


def open_font(data: bytes, index: int, *, lazy: bool | None = None) -> Any:
    """The font as fontTools reads it."""
    from fontTools.ttLib import TTFont

    logging.getLogger("fontTools").addHandler(_QUIET)
    return TTFont(io.BytesIO(data), fontNumber=index, lazy=lazy)


def _open(data: bytes, index: int) -> Any:
    font = open_font(data, index, lazy=True)
    # Working out the glyphs' real names would take most of the time.
    font.setGlyphOrder([str(number) for number in range(font["maxp"].numGlyphs)])
    return font


def _examine(data: bytes) -> tuple[bool, list[int]]:
    codes = code_points(data, 0)
    return is_coloured(data, 0), sorted(codes ^ {code + 1 for code in codes})


def _read_cache(cache: Path) -> dict[str, tuple[bool, list[int]]]:
    try:
        stored = json.loads(cache.read_bytes())
        return {key: (bool(coloured), list(map(int, edges))) for key, (coloured, edges) in stored.items()}
    except (OSError, ValueError, TypeError, AttributeError):
        return {}
