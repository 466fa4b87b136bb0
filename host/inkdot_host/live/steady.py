"""Halftoning a sequence so that what stands still keeps its dots."""

from PIL import Image, ImageChops

from inkdot_host.halftone import halftone
from inkdot_host.picture import Prepared

_ANY_CHANGE = [0] + [255] * 255


class Steady:
    """Error diffusion lets one changed pixel move every dot after it. Here only its own dot may change."""

    def __init__(self) -> None:
        self._last: tuple[Image.Image, Image.Image] | None = None

    def dots(self, frame: Prepared, source: Image.Image) -> Image.Image:
        """`source` is the frame before any step that looks beyond a pixel's own place."""
        if not self._last:
            dots = halftone(frame.grey, frame.options)
        else:
            before, dots = self._last
            changed = ImageChops.difference(before, source).point(_ANY_CHANGE)
            if changed.getbbox():
                dots = Image.composite(halftone(frame.grey, frame.options), dots, changed)
        self._last = source, dots
        return dots
