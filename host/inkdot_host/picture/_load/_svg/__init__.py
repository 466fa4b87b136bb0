"""SVG, drawn by resvg at the size at which it will be shown.

resvg knows little CSS, reads any path, and has no limits. So the document is checked and rewritten first.
"""

import math
import re
from pathlib import Path
from typing import IO, NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring

from PIL import Image

from inkdot_host.limits import Size
from inkdot_host.picture._load._svg._document import Reader
from inkdot_host.picture._load._svg._fonts import font_settings
from inkdot_host.picture._load._svg._resvg import resvg
from inkdot_host.picture._load._svg._xml import SVG, bare, stated_size, view_box
from inkdot_host.picture._plan import Box, whole

__all__ = ["SVG", "Svg", "bare", "read_svg"]


class Svg(NamedTuple):
    """A checked and self-contained document."""

    root: Element
    has_text: bool
    size: Size
    left_out: list[str]

    def render(self, size: Size, window: Box | None = None, *, background: str | None = None) -> Image.Image:
        return _render(self.root, self.has_text, size, window, background)


def read_svg(stream: IO[bytes], name: str, folder: Path | None) -> Svg:
    """The drawing in a file. It may show the pictures under `folder`."""
    reader = Reader(name)
    root = reader.read(stream, folder)
    if reader.has_text:  # resvg loads fonts only if the outermost SVG has text
        SubElement(root, SVG + "text")
    width, height = stated_size(root)
    box = view_box(root) or (0, 0, *((width, height) if width and height else _extent(root, reader.has_text)))
    width = width or (height * box[2] / box[3] if height else box[2])
    height = height or width * box[3] / box[2]
    root.set("viewBox", " ".join(map(str, box)))
    # Otherwise rounding the size to whole pixels would leave a faint edge.
    if math.isclose(width * box[3], height * box[2], rel_tol=0.01):
        root.set("preserveAspectRatio", "none")
    return Svg(root, reader.has_text, whole(width, height), list(dict.fromkeys(reader.left_out)))


def _extent(root: Element, has_text: bool) -> tuple[float, float]:
    """The size of a drawing that does not state both sides, from a small view of a large field."""
    root.set("viewBox", "0 0 4096 4096")
    right, bottom = (_render(root, has_text, (1024, 1024)).getbbox() or (0, 0, 1, 1))[2:]
    return 4 * right, 4 * bottom


def _render(
    root: Element, has_text: bool, size: Size, window: Box | None = None, background: str | None = None
) -> Image.Image:
    root.set("width", str(size[0]))
    root.set("height", str(size[1]))
    text = tostring(_framed(root, window) if window else root, encoding="unicode")
    if not has_text:
        return resvg(text, background=background, skip_system_fonts=True)
    with font_settings() as settings:
        return resvg(text, background=background, **settings)


def _framed(root: Element, window: Box) -> Element:
    """The drawing inside one that shows only `window`. Its own viewBox gives its percentages meaning."""
    left, top, right, bottom = window
    frame = Element(SVG + "svg", viewBox=f"{left} {top} {right - left} {bottom - top}")
    frame.set("style", "".join(re.findall(r"background-color\s*:[^;]*;?", root.get("style", ""))))
    frame.append(root)
    root.attrib.update(x="0", y="0")
    return frame
