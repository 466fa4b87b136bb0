"""Several pages of one source."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace

from PIL import Image

from inkdot_host.options import OPEN_END, Options, Pages
from inkdot_host.picture._load import _formats
from inkdot_host.picture._load._open import open_picture
from inkdot_host.picture._load._picture import Picture, check_page, decoding
from inkdot_host.picture._load._sources import Source, open_stream, rereadable
from inkdot_host.picture._load._vector import Drawings

_NEW_SUBFILE_TYPE, _THUMBNAIL_OR_MASK = 254, 0b101  # a TIFF's tag, and its bits for what is no page


def pages(
    source: Source, options: Options, *, whole_document: bool = False
) -> Iterator[tuple[Source, Options]]:
    """What to give `prepare` for each chosen page. A page that is not there is refused before the first.

    If none is chosen, `whole_document` gives every page of a PDF, a TIFF file or a filled template.
    """
    if options.page is not None or whole_document:
        source = rereadable(source)
    for number in page_numbers(source, options.page, whole_document=whole_document):
        yield source, replace(options, page=number)


def page_numbers(source: Source, chosen: Pages, *, whole_document: bool = False) -> Sequence[int | None]:
    """The `page` of each of those `pages`. The source has to be `rereadable`."""
    if chosen is None and not (whole_document and is_document(source)):
        return [None]
    with open_picture(source, chosen if isinstance(chosen, int) else 1) as picture:
        if isinstance(chosen, int):
            return [chosen]
        spans, count = chosen if isinstance(chosen, tuple) else [range(1, OPEN_END)], picture.count_pages()
        return [number for span in spans for number in _numbers(picture, span, count)]


def is_document(source: Source) -> bool:
    """Whether it is a PDF, a TIFF file or a filled template. It has to be `rereadable`."""
    if isinstance(source, Image.Image | Drawings) or hasattr(source, "__array__"):
        return isinstance(source, Drawings)
    with ExitStack() as stack:
        stream, name = open_stream(source, stack)
        with decoding(name, "picture"):
            return _formats.identify(stream.read(_formats.HEAD_BYTES), name) in ("PDF", "TIFF")


def _numbers(picture: Picture, span: range, count: int) -> Sequence[int]:
    is_open = span.stop == OPEN_END
    check_page(span[0] if is_open else max(span[0], span[-1]), count, picture.name)
    if not is_open:
        return span
    numbers = range(span.start, count + 1, span.step)
    if picture.format == "TIFF":
        return [number for number in numbers if _is_page(picture, number)] or numbers
    return numbers


def _is_page(tiff: Picture, number: int) -> bool:
    assert tiff.raster
    with decoding(tiff.name, tiff.format):
        tiff.raster.seek(number - 1)
        return not tiff.raster.getexif().get(_NEW_SUBFILE_TYPE, 0) & _THUMBNAIL_OR_MASK
