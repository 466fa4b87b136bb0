"""PDF pages, as a viewer shows them."""

import logging
import math
from typing import IO, Any

import pypdfium2
from PIL import Image

from inkdot_host.errors import PictureError
from inkdot_host.limits import Size
from inkdot_host.picture._load._vector import Drawing
from inkdot_host.picture._plan import Box, whole

# It would complain of an XFA form on stderr, in words that are meant for programmers.
logging.getLogger("pypdfium2").addHandler(logging.NullHandler())


def open_pdf(stream: IO[bytes], name: str) -> Any:
    try:
        document = pypdfium2.PdfDocument(stream if hasattr(stream, "readinto") else stream.read())
    except pypdfium2.PdfiumError as error:
        if error.err_code == pypdfium2.raw.FPDF_ERR_PASSWORD:
            raise PictureError(f"{name} is locked with a password; save a copy without one") from None
        raise
    document.init_forms()
    if document.formenv:  # The tint that marks a field on a screen is not for print.
        pypdfium2.raw.FPDF_RemoveFormFieldHighlight(document.formenv)
    return document


def pdf_page(document: Any, number: int) -> Drawing:
    raw = pypdfium2.raw
    page = document[number - 1]

    def render(size: Size, window: Box | None) -> Image.Image:
        # `page.render` takes one scale and rounds up, so it cannot promise an exact size.
        left, top, right, bottom = map(int, window or (0, 0, *size))
        bitmap = pypdfium2.PdfBitmap.new_native(right - left, bottom - top, raw.FPDFBitmap_BGRx)
        bitmap.fill_rect((255, 255, 255, 255), 0, 0, right - left, bottom - top)
        where = bitmap, page, -left, -top, *size, 0, raw.FPDF_ANNOT
        raw.FPDF_RenderPageBitmap(*where)
        if document.formenv:
            raw.FPDF_FFLDraw(document.formenv, *where)
        return Image.frombytes(
            "RGB", (bitmap.width, bitmap.height), bitmap.buffer, "raw", "BGRX", bitmap.stride
        )

    attached = map(document.get_attachment, range(document.count_attachments()))
    left_out = [f"the attached file {file.get_name()}" for file in attached]
    if document.get_formtype() == raw.FORMTYPE_XFA_FULL:
        left_out.append("its XFA form (print it to a plain PDF first)")
    return Drawing(whole(*page.get_size()), render, left_out, scan_scale=_scan_scale(page))


def _scan_scale(page: Any) -> float | None:
    """The pixels to a point of a JPEG that is all there is to see on the page, if there is one."""
    raw = pypdfium2.raw
    visible = (  # Character recognition lays invisible text over a scan.
        item
        for item in page.get_objects(max_depth=1)
        if raw.FPDFTextObj_GetTextRenderMode(item) != raw.FPDF_TEXTRENDERMODE_INVISIBLE
    )
    image = next(visible, None)
    if not isinstance(image, pypdfium2.PdfImage) or next(visible, None):
        return None
    left, bottom, right, top = image.get_bounds()
    area = (right - left) * (top - bottom)
    if area and {*image.get_filters()} & {"DCTDecode", "JPXDecode"}:
        return math.sqrt(math.prod(image.get_px_size()) / area)
    return None
