"""Reading a template, checking its rows, and drawing it with the values of one."""

from contextlib import ExitStack
from functools import partial

from PIL import Image

from inkdot_host.errors import PictureError
from inkdot_host.limits import Size
from inkdot_host.picture._load._formats import HEAD_BYTES, identify
from inkdot_host.picture._load._picture import decoding
from inkdot_host.picture._load._sources import Source, folder_of, open_stream
from inkdot_host.picture._load._svg import Svg, read_svg
from inkdot_host.picture._load._template._code_rects import take_code_rects
from inkdot_host.picture._load._template._missing_glyphs import check_glyphs
from inkdot_host.picture._load._template._overflow import check_overflow
from inkdot_host.picture._load._template._placeholders import (
    check_attributes,
    check_printable,
    columns_in,
    filled,
    text_fields,
)
from inkdot_host.picture._load._template._rows import Data, Row, read_rows
from inkdot_host.picture._load._vector import CodeBox, Drawing, Drawings
from inkdot_host.picture._plan import Box


def fill(source: Source, data: Data) -> Drawings:
    name, svg = _read(source)
    check_attributes(svg.root, name)
    with decoding(name, "SVG"):
        fields, rects = text_fields(svg.root), take_code_rects(svg, name)
    in_text = columns_in(*(field.pattern for field in fields))
    if not (columns := in_text | columns_in(*(rect.pattern for rect in rects))):
        raise PictureError(
            f"{name} has no {{{{column}}}} for --data to fill; type one, as plain text and not as paths"
        )
    table, rows = read_rows(data, columns)
    for row in rows:
        check_printable(row, in_text)
    if in_text:
        with decoding(name, "SVG"):
            check_glyphs(rows, in_text)
            check_overflow(svg, rows, in_text, [rect.box for rect in rects])

    def render(row: Row, size: Size, window: Box | None) -> Image.Image:
        for field in fields:
            field.fill(row)
        return svg.render(size, window, background="white")

    def page(number: int) -> Drawing:
        row = rows[number - 1]
        codes = tuple(
            CodeBox(
                rect.box, rect.turn, rect.kind, filled(rect.pattern, row), row.place(columns_in(rect.pattern))
            )
            for rect in rects
        )
        return Drawing(svg.size, partial(render, row), svg.left_out, codes)

    return Drawings(f"{name} with {table}", len(rows), page)


def _read(source: Source) -> tuple[str, Svg]:
    name, format = "the picture", "an image"
    with ExitStack() as stack:
        if not (isinstance(source, Image.Image) or hasattr(source, "__array__")):
            stream, name = open_stream(source, stack)
            with decoding(name, "SVG"):
                if (format := identify(stream.read(HEAD_BYTES), name)) == "SVG":
                    stream.seek(0)
                    return name, read_svg(stream, name, folder_of(source))
    raise PictureError(f"--data fills an SVG, and {name} is {format}; draw the label as SVG")
