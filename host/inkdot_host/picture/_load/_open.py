"""Opening any source as a `Picture`, and naming what it leaves out."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import IO

from PIL import Image

from inkdot_host.errors import OptionError, PictureError
from inkdot_host.limits import Size
from inkdot_host.options import OPEN_END, Pages
from inkdot_host.picture._colour import Layers, to_layers
from inkdot_host.picture._load import _formats, _xbm
from inkdot_host.picture._load._picture import Picture, check_page, decoding
from inkdot_host.picture._load._raster import raster, seek
from inkdot_host.picture._load._sources import Source, folder_of, from_array, open_stream
from inkdot_host.picture._load._vector import Drawing, Drawings
from inkdot_host.picture._plan import Box


@contextmanager
def open_picture(
    source: Source, page: Pages = None, *, colour: bool = False, ink: str = "black"
) -> Iterator[Picture]:
    """Open a page: by default a file's first, or an open image's present one.

    With `colour`, the layers that are read include it. `ink` is the colour of an XBM's set bits.
    """
    number = page[0][0] if isinstance(page, tuple) else page if isinstance(page, int) else 1
    with ExitStack() as stack:
        if isinstance(source, Image.Image) or hasattr(source, "__array__"):
            image = source if isinstance(source, Image.Image) else from_array(source)
            name = str(getattr(image, "filename", "") or "the picture")
            if page and image.tell() != number - 1:
                stack.callback(seek, image, image.tell(), name)
            picture = raster(image, name, "image", number if page else None, colour, own=False)
        elif isinstance(source, Drawings):
            picture = _open_drawing(source, "SVG", number, colour)
        else:
            picture = _open_file(source, number, colour, ink, stack)
        is_rest = page in ("all", (range(number, OPEN_END),))
        if picture.count_pages() > number if is_rest else isinstance(page, tuple):
            raise OptionError(
                f"--page asks for several pages of {picture.name}, but this makes one picture; "
                "give one page, or use `send`, `print` or `convert_all`"
            )
        yield picture


def omissions(picture: Picture, page: object = None) -> list[str]:
    """Warnings about what was left out of a picture that has been read, with `page` as the user gave it."""
    found = [f"left out {'; '.join(picture.left_out)}"] if picture.left_out else []
    unchosen = page is None and picture.format != "image"
    with suppress(PictureError):  # Damage further on does not spoil the first page.
        if unchosen and picture.animated:
            cure = "`host play` shows them, `convert` takes --page all, and --page N chooses one"
            found.append(f"the frames after the first are left out; {cure}")
        elif unchosen and (count := picture.count_pages()) > 1:
            lost = "page 2 is" if count == 2 else f"pages 2-{count} are"
            found.append(
                f"{lost} left out; choose with --page; `convert`, `send` and `print` take --page all"
            )
    return [f"{picture.name}: {each}" for each in found]


def _open_file(source: Source, page: int, colour: bool, ink: str, stack: ExitStack) -> Picture:
    stream, name = open_stream(source, stack)
    with decoding(name, "picture"):
        format = _formats.identify(stream.read(_formats.HEAD_BYTES), name)
        stream.seek(0)
    with decoding(name, format):
        if format in ("SVG", "PDF"):
            return _open_drawing(
                _drawings(stream, name, format, folder_of(source), stack), format, page, colour
            )
        if format == "XBM":
            bitmaps = _xbm.bitmaps(stream.read(), name, ink)
            check_page(page, len(bitmaps), name)
            return raster(bitmaps[page - 1], name, format, None, colour, own=True)._replace(
                count_pages=bitmaps.__len__
            )
        image = _formats.open_raster(format, stream)
        return raster(image, name, format, page if page > 1 else None, colour, own=True, file=stream)


def _drawings(stream: IO[bytes], name: str, format: str, folder: Path | None, stack: ExitStack) -> Drawings:
    if format == "PDF":
        from inkdot_host.picture._load._pdf import open_pdf, pdf_page

        document = open_pdf(stream, name)
        stack.callback(decoding(name, format)(document.close))
        return Drawings(name, len(document), partial(pdf_page, document))
    from inkdot_host.picture._load._svg import read_svg
    from inkdot_host.picture._load._template import unfilled

    svg = read_svg(stream, name, folder)
    return Drawings(name, 1, lambda _: Drawing(svg.size, svg.render, svg.left_out + unfilled(svg.root)))


def _open_drawing(document: Drawings, format: str, page: int, colour: bool) -> Picture:
    check_page(page, document.count, document.name)
    drawing = document.page(page)

    def draw(shown: Size | None, box: Box | None = None) -> Layers:
        with decoding(document.name, format):
            return to_layers(drawing.draw(shown or drawing.size, box), colour=colour)

    return Picture(
        document.name,
        format,
        drawing.size,
        draw,
        lambda: document.count,
        draw=draw,
        left_out=tuple(drawing.left_out),
        codes=drawing.codes,
        scan_scale=drawing.scan_scale,
    )
