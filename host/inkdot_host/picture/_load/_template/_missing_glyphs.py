"""Finding a character that no font has. The renderer is asked, as only it knows which fonts it can use."""

import unicodedata
from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element, SubElement

from inkdot_host.errors import PictureError
from inkdot_host.picture._load._svg import SVG, Svg
from inkdot_host.picture._load._template._rows import Columns, Row

_UNASSIGNED = "\U000dfffd"  # which is drawn as any missing character is: with the .notdef glyph
_CELL = 32  # pixels, for one character of half that size
_CHARACTERS_AT_ONCE = 200


def check_glyphs(rows: Sequence[Row], columns: Columns) -> None:
    """Refuse the first row with a character that would be drawn as an empty box."""
    first_use: dict[str, tuple[Row, str]] = {}
    for row in rows:
        for key in columns:
            for character in row.values[key]:
                if not character.isascii() and unicodedata.category(character)[0] in "LNPS":
                    first_use.setdefault(character, (row, key))
    if missing := next(_missing(list(first_use)), None):
        row, key = first_use[missing]
        raise PictureError(
            f"{row.place({key: columns[key]})}: no font has {missing!r} (U+{ord(missing):04X}); "
            "install one that does, or change the value"
        )


def _missing(characters: list[str]) -> Iterator[str]:
    for start in range(0, len(characters), _CHARACTERS_AT_ONCE):
        some = characters[start : start + _CHARACTERS_AT_ONCE]
        notdef, *glyphs = _drawn([_UNASSIGNED, *some])
        yield from (character for character, glyph in zip(some, glyphs, strict=True) if glyph == notdef)


def _drawn(characters: list[str]) -> list[bytes]:
    """The pixels of each character."""
    root, size = Element(SVG + "svg", {"font-size": str(_CELL // 2)}), (_CELL, _CELL * len(characters))
    for index, character in enumerate(characters):
        SubElement(root, SVG + "text", x="4", y=str(_CELL * index + _CELL * 3 // 4)).text = character
    column = Svg(root, has_text=True, size=size, left_out=[]).render(size).getchannel("A").tobytes()
    return [column[start : start + _CELL**2] for start in range(0, len(column), _CELL**2)]
