"""SVG and PDF, drawn at the size that they will be shown."""

import io
import math
import re
import tempfile
import zlib
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import IO, Any
from xml.etree import ElementTree

from PIL import Image

from inkdot_host.errors import FileError, PictureError
from inkdot_host.files import decode_text
from inkdot_host.limits import Size

# Its own size, and a function that draws it at any other.
Drawing = tuple[Size, Callable[[Size], Image.Image]]

_MOST_PIXELS = 64_000_000
_MOST_SVG_BYTES = 100_000_000
_SVG = "{http://www.w3.org/2000/svg}"
_PIXELS_PER_UNIT = {
    "": 1,
    "px": 1,
    "pt": 4 / 3,
    "pc": 16,
    "in": 96,
    "cm": 96 / 2.54,
    "mm": 96 / 25.4,
    "em": 16,
}
# Generic family: the usual fonts for it on Windows, macOS and Linux.
_FONTS = {
    "serif_family": ("Times New Roman", "Liberation Serif", "DejaVu Serif", "Noto Serif"),
    "sans_serif_family": ("Arial", "Liberation Sans", "DejaVu Sans", "Noto Sans"),
    "monospace_family": ("Courier New", "Liberation Mono", "DejaVu Sans Mono", "Noto Sans Mono"),
}


def affordable(size: Size) -> Size:
    """A narrow crop can ask for the whole drawing at any size; past this one it is enlarged instead."""
    shrink = min(1, math.sqrt(_MOST_PIXELS / (size[0] * size[1])), 100_000 / max(size))
    return _whole(size[0] * shrink, size[1] * shrink)


def _whole(width: float, height: float) -> Size:
    return max(1, round(width)), max(1, round(height))


def open_pdf(stream: IO[bytes], name: str) -> Any:
    import pypdfium2

    try:
        return pypdfium2.PdfDocument(stream if hasattr(stream, "readinto") else stream.read())
    except pypdfium2.PdfiumError as error:
        if error.err_code == pypdfium2.raw.FPDF_ERR_PASSWORD:
            raise PictureError(f"{name} is locked with a password; save a copy without one") from None
        raise


def pdf_page(document: Any, number: int) -> Drawing:
    import pypdfium2

    page = document[number - 1]

    def draw(size: Size) -> Image.Image:
        # `page.render` takes one scale and rounds up, so it cannot promise an exact size.
        raw = pypdfium2.raw
        bitmap = pypdfium2.PdfBitmap.new_native(*size, raw.FPDFBitmap_BGRx)
        bitmap.fill_rect((255, 255, 255, 255), 0, 0, *size)
        raw.FPDF_RenderPageBitmap(bitmap, page, 0, 0, *size, 0, raw.FPDF_ANNOT)
        grey: Image.Image = bitmap.to_pil().convert("L")
        return grey

    return _whole(*page.get_size()), draw


def svg(data: bytes, name: str) -> Drawing:
    root = _parse(data, name)
    _cut_outside_links(root)
    box = [float(number) for number in root.get("viewBox", "").replace(",", " ").split()]
    width, height = _length(root.get("width")), _length(root.get("height"))
    if len(box) != 4 or min(box[2:]) <= 0:
        box = [0, 0, width, height] if width and height else [0, 0, *_extent(root)]
    width = width or (height * box[2] / box[3] if height else box[2])
    height = height or width * box[3] / box[2]
    root.set("viewBox", " ".join(map(str, box)))
    # Otherwise rounding the size to whole pixels would leave a faint edge.
    if math.isclose(width * box[3], height * box[2], rel_tol=0.01):
        root.set("preserveAspectRatio", "none")
    return _whole(width, height), partial(_render, root)


def _parse(data: bytes, name: str) -> ElementTree.Element:
    if data.startswith(b"\x1f\x8b"):
        data = zlib.decompressobj(wbits=31).decompress(data, _MOST_SVG_BYTES + 1)
    if len(data) > _MOST_SVG_BYTES:
        raise PictureError(f"{name} holds over {_MOST_SVG_BYTES // 10**6} MB of SVG; export it as PNG")
    # Editors re-encode a file without changing its declaration, which so counts only as a last resort.
    try:
        root = ElementTree.fromstring(decode_text(data, name).strip("\0 \t\n"))
    except FileError:
        root = ElementTree.fromstring(data)
    if root.tag not in ("svg", _SVG + "svg"):
        raise PictureError(f"{name} is XML but not SVG; save the drawing as a file of its own")
    if root.tag == "svg":
        root.set("xmlns", _SVG[1:-1])
    return root


def _cut_outside_links(root: ElementTree.Element) -> None:
    """resvg reads any path that an image names. Only what is inside the file may stay."""
    fragments = {f"#{element.get('id')}" for element in root.iter() if element.get("id")}
    for element in root.iter():
        for key, value in list(element.attrib.items()):
            # Whatever is neither a well-formed data address nor a known element, resvg tries as a path.
            embedded = re.match(r"\s*data:[^,#]*,", value)
            local = value.strip() in fragments and _bare(element.tag) != "image" and "/" not in value
            if _bare(key) == "href" and not (embedded or local):
                del element.attrib[key]


def _bare(name: str) -> str:
    return name.rpartition("}")[2]


def _length(text: str | None) -> float:
    """In pixels; 0 where it is missing or relative."""
    match = re.fullmatch(r"\s*(\+?[0-9.]+(?:e[-+]?[0-9]+)?)\s*([a-z]*)\s*", (text or "").lower())
    return float(match[1]) * _PIXELS_PER_UNIT.get(match[2], 0) if match else 0


def _extent(root: ElementTree.Element) -> Size:
    """How far a drawing that states no size reaches, from a small view of a large field."""
    root.set("viewBox", "0 0 4096 4096")
    right, bottom = (_render(root, (1024, 1024)).getbbox() or (0, 0, 1, 1))[2:]
    return 4 * right, 4 * bottom


def _render(root: ElementTree.Element, size: Size) -> Image.Image:
    root.set("width", str(size[0]))
    root.set("height", str(size[1]))
    text = ElementTree.tostring(root, encoding="unicode")
    if not any(_bare(element.tag) == "text" for element in root.iter()):
        return _resvg(text, skip_system_fonts=True)
    # resvg silently leaves out text for which it has no font, so Pillow's own is the last resort.
    from PIL import ImageFont

    spare: Any = ImageFont.load_default(10)
    families = {generic: _installed(names) or spare.getname()[0] for generic, names in _FONTS.items()}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "spare.ttf")
        path.write_bytes(spare.font_bytes)
        return _resvg(text, font_files=[str(path)], font_family=families["sans_serif_family"], **families)


@cache
def _installed(families: tuple[str, ...]) -> str | None:
    probe = f'<svg xmlns="{_SVG[1:-1]}" width="9" height="9"><text y="9" font-family="serif">H</text></svg>'
    return next((family for family in families if _resvg(probe, serif_family=family).getbbox()), None)


def _resvg(text: str, **settings: Any) -> Image.Image:
    import resvg_py
    from PIL import PngImagePlugin

    return PngImagePlugin.PngImageFile(io.BytesIO(resvg_py.svg_to_bytes(text, dpi=96, **settings)))
