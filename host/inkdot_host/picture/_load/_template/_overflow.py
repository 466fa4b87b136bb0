"""Finding a value that would run off the label. Many rows are drawn over one another, and judged at once."""

from bisect import bisect_left
from collections.abc import Sequence
from copy import deepcopy
from xml.etree.ElementTree import Element

from inkdot_host.errors import PictureError
from inkdot_host.picture._load._svg import SVG, Svg
from inkdot_host.picture._load._template._isolation import add_style, isolated
from inkdot_host.picture._load._template._placeholders import columns_in, text_fields
from inkdot_host.picture._load._template._rows import Columns, Row
from inkdot_host.picture._plan import whole

_SIDE, _AROUND = 400, 60  # pixels: the label's longer side, and how far past its edges to look
_ROWS_AT_ONCE = 50


def check_overflow(svg: Svg, rows: Sequence[Row], columns: Columns) -> None:
    """Refuse the first row whose text crosses the label's edge. Text that always lies there is meant to."""
    probe, elements = isolated(
        svg, lambda each: each.tag == SVG + "text" and bool(columns_in("".join(each.itertext())))
    )
    add_style(probe.root, "overflow:visible")
    size = whole(*(side * _SIDE / max(svg.size) for side in svg.size))
    texts = [_Text(element) for element in elements]

    def overflows(some: list[_Text], rows: Sequence[Row]) -> bool:
        for text in texts:
            text.show(rows if text in some else ())
        ink = probe.render(size, (-_AROUND, -_AROUND, size[0] + _AROUND, size[1] + _AROUND)).getchannel("A")
        ink.paste(0, (_AROUND - 1, _AROUND - 1, _AROUND + size[0] + 1, _AROUND + size[1] + 1))
        return ink.getbbox() is not None

    shortest = Row("", dict.fromkeys(columns, "."))
    inside = (
        [text for text in texts if not overflows([text], [shortest])]
        if overflows(texts, [shortest])
        else texts
    )
    for start in range(0, len(rows) if inside else 0, _ROWS_AT_ONCE):
        if overflows(inside, some := rows[start : start + _ROWS_AT_ONCE]):
            row = some[
                bisect_left(range(len(some)), True, key=lambda last: overflows(inside, some[: last + 1]))
            ]
            alone = {key: Row("", shortest.values | {key: row.values[key]}) for key in columns}
            guilty = {key: name for key, name in columns.items() if overflows(inside, [alone[key]])}
            raise PictureError(
                f"{row.place(guilty)}: the text runs off the label; shorten it, or set it in smaller type"
            )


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
