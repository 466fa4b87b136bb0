"""Finding a value that would be cut off. Many rows are drawn over one another, and judged at once."""

from bisect import bisect_left
from collections.abc import Sequence
from copy import deepcopy
from math import ceil, floor
from xml.etree.ElementTree import Element

from inkdot_host.errors import PictureError
from inkdot_host.picture._load._svg import SVG, Svg
from inkdot_host.picture._load._template._isolation import add_style, isolated
from inkdot_host.picture._load._template._placeholders import columns_in, text_fields
from inkdot_host.picture._load._template._rows import Columns, Row
from inkdot_host.picture._plan import Box, whole

_SIDE, _AROUND = 400, 60  # pixels: the label's longer side, and how far past its edges to look
_ROWS_AT_ONCE = 50
_OFF_LABEL = "the text runs off the label; shorten it, or set it in smaller type"
_UNDER_CODE = "the text runs into the rect of a code, which would hide it; shorten it, or move the two apart"


def check_overflow(svg: Svg, rows: Sequence[Row], columns: Columns, code_boxes: Sequence[Box]) -> None:
    """Refuse the first row whose text crosses the label's edge, or lies in a code's box, which hides it.

    Text that is always over the edge is meant to be.
    """
    probe, elements = isolated(
        svg, lambda each: each.tag == SVG + "text" and bool(columns_in("".join(each.itertext())))
    )
    add_style(probe.root, "overflow:visible")
    size = whole(*(side * _SIDE / max(svg.size) for side in svg.size))
    texts = [_Text(element) for element in elements]
    hidden = [_pixels_within(box, size[0] / svg.size[0], size[1] / svg.size[1]) for box in code_boxes]

    def fault(some: list[_Text], rows: Sequence[Row]) -> str | None:
        for text in texts:
            text.show(rows if text in some else ())
        ink = probe.render(size, (-_AROUND, -_AROUND, size[0] + _AROUND, size[1] + _AROUND)).getchannel("A")
        is_hidden = any(ink.crop(box).getbbox() for box in hidden)
        ink.paste(0, (_AROUND - 1, _AROUND - 1, _AROUND + size[0] + 1, _AROUND + size[1] + 1))
        return _OFF_LABEL if ink.getbbox() else _UNDER_CODE if is_hidden else None

    shortest = Row("", dict.fromkeys(columns, "."))
    inside = texts
    if fault(texts, [shortest]) == _OFF_LABEL:
        inside = [text for text in texts if fault([text], [shortest]) != _OFF_LABEL]
    for start in range(0, len(rows) if inside else 0, _ROWS_AT_ONCE):
        if fault(inside, some := rows[start : start + _ROWS_AT_ONCE]):
            row = some[
                bisect_left(range(len(some)), True, key=lambda last: bool(fault(inside, some[: last + 1])))
            ]
            alone = {key: Row("", shortest.values | {key: row.values[key]}) for key in columns}
            always = fault(inside, [shortest])
            guilty = {key: name for key, name in columns.items() if fault(inside, [alone[key]]) != always}
            raise PictureError(f"{row.place(guilty)}: {fault(inside, [row])}")


def _pixels_within(box: Box, across: float, down: float) -> Box:
    """A box of the drawing in the probe's pixels, less one all round, as a letter may touch its edge."""
    left, top = _AROUND + ceil(box[0] * across) + 1, _AROUND + ceil(box[1] * down) + 1
    right, bottom = _AROUND + floor(box[2] * across) - 1, _AROUND + floor(box[3] * down) - 1
    return left, top, max(left, right), max(top, bottom)


class _Text:
    """A `<text>` that is made a group, to hold a filled copy of itself for each row."""

    def __init__(self, element: Element) -> None:
        self._text, self._group = deepcopy(element), element
        self._fields = text_fields(self._text)
        element.clear()
        element.tag = SVG + "g"

    def show(self, rows: Sequence[Row]) -> None:
        self._group.clear()
        for row in rows:
            for field in self._fields:
                field.fill(row)
            self._group.append(deepcopy(self._text))
