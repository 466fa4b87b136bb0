"""The patterns by which a scanner knows a code, in cells that are white for ink."""

import re
from typing import NamedTuple

from PIL import Image


class Symbol(NamedTuple):
    name: str
    quiet: int  # the margin that its standard asks for, in cells
    least_quiet: int  # the margin that is kept in preference to larger cells


BARS = Symbol("bar code", 10, 6)
_QR = Symbol("QR code", 4, 2)
_DATA_MATRIX = Symbol("Data Matrix code", 2, 1)
_AZTEC = Symbol("Aztec code", 2, 1)
_PDF417 = Symbol("PDF417 code", 2, 2)

_INK = bytes.maketrans(b"\xff\0", b"#.")


def is_bars(cells: Image.Image) -> bool:
    """Bars and gaps both come in several widths, and none is wide."""
    (row,) = _rows(cells)
    widths = [{len(run) for run in re.findall(pattern, row)} for pattern in ("#+", r"\.+")]
    return all(len(each) > 1 and min(each) <= 2 and max(each) <= 4 * min(each) + 1 for each in widths)


def matrix_symbol(cells: Image.Image) -> Symbol | None:
    if not 8 <= min(cells.size) <= max(cells.size) <= 600:
        return None
    for turn in 0, 90, 180, 270:
        rows = _rows(cells.rotate(turn, expand=True))
        columns = ["".join(column) for column in zip(*rows, strict=True)]
        middle = len(rows) // 2
        # The centre of a finder, and the timing that runs from it. Micro QR has it along the edge.
        if all(
            lines[3].startswith("#.###.#.")
            and (re.fullmatch(r".{7}(\.#)+\..{7}", lines[6]) or re.fullmatch(r"#{7}(\.#)+", lines[0]))
            for lines in (rows, columns)
        ):
            return _QR
        if "." not in rows[-1] + columns[0] and re.fullmatch(r"(#\.)+ (\.#)+", f"{rows[0]} {columns[-1]}"):
            return _DATA_MATRIX
        if len(rows) == len(columns) and all(
            line[middle - 4 : middle + 5] == pattern
            for lines in (rows, columns)
            for line, pattern in zip(lines[middle - 4 : middle + 5], _BULLSEYE, strict=False)
        ):
            return _AZTEC
        if all(row.startswith("########.#.#.#...") for row in rows):
            return _PDF417
    return None


_BULLSEYE = ["".join("#."[max(abs(x), abs(y)) % 2] for x in range(-4, 5)) for y in range(-4, 5)]


def _rows(cells: Image.Image) -> list[str]:
    text = cells.tobytes().translate(_INK).decode()
    return [text[at : at + cells.width] for at in range(0, len(text), cells.width)]
