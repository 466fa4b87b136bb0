"""Breaking text into lines, and cutting it short with an ellipsis. Text that fits one line needs neither."""

from inkdot._platform import TYPE_CHECKING, const, ptr8, viper_on_arm
from inkdot.text._faces import BUILT_IN, set_line

if TYPE_CHECKING:
    from typing import Any
    from typing import Any as object  # viper's only name for a Python value

    from inkdot.text._layout import Line

_NO_LIMIT = const(0x3FFFFFFF)
_SPACE = const(0x20)
_LINE_FEED = const(0x0A)


@viper_on_arm
def break_lines(face: object, utf8: object, size: int, limit: int, most: int) -> object:
    """The UTF-8, which ends in an ellipsis if it is cut; and its lines, at least one and up to `most`."""
    text = ptr8(utf8)
    lines: list[Line] = []
    start = 0
    while start <= size:
        stop, length = set_line(face, utf8, start, size, limit, None, None, 0, 0)
        following = end = int(stop)
        if end < size and text[end] != _LINE_FEED:
            while end >= start and text[end] != _SPACE:
                end -= 1
            if end < start:  # a word that is wider than a line, of which each line takes a character at least
                end = following if following > start else start + 1
                while end < size and text[end] >> 6 == 2:
                    end += 1
            following = end
        if limit != _NO_LIMIT:
            while end > start and text[end - 1] == _SPACE:
                end -= 1
            while following < size and text[following] == _SPACE:
                following += 1
        if following == size or text[following] == _LINE_FEED:
            following += 1
        elif end == start:  # an indent that leaves no room for the first word is dropped
            start = following
            continue
        most -= 1
        if most <= 0:
            while following < size and (text[following] == _SPACE or text[following] == _LINE_FEED):
                following += 1
            if following < size:
                return _with_ellipsis(face, utf8, lines, start, limit)
            following = size + 1
        if end != int(stop):
            _, length = set_line(face, utf8, start, end, _NO_LIMIT, None, None, 0, 0)
        lines.append((start, end, length))
        start = following
    return utf8, lines


def _with_ellipsis(
    face: "Any", utf8: bytes, lines: "list[Line]", start: int, limit: int
) -> "tuple[bytes, list[Line]]":
    """Add a last line: as many characters from `start` on as leave room for an ellipsis, and that."""
    ellipsis = b"\xe2\x80\xa6" if face is BUILT_IN or _has_ellipsis(face) else b"..."
    _, length = set_line(face, ellipsis, 0, 3, _NO_LIMIT, None, None, 0, 0)
    end = (
        set_line(face, utf8, start, len(utf8), limit, None, None, length, 0)[0] if length <= limit else start
    )
    while end > start and utf8[end - 1] == _SPACE:
        end -= 1
    _, length = set_line(face, utf8, start, end, _NO_LIMIT, None, None, length, 0)
    lines.append((start, end + 3, length))
    return utf8[:end] + ellipsis, lines


def _has_ellipsis(face: "Any") -> bool:
    _, _, runs, count, _, _, load = face
    if load:
        return bool(load(0x2026) != load(0xFFFF))
    for at in range(0, 6 * count, 6):
        if 0 <= 0x2026 - (runs[at] | runs[at + 1] << 8 | runs[at + 2] << 16) < runs[at + 3]:
            return True
    return False
