"""Halftoning a sequence so that what stands still keeps its dots."""

from PIL import Image, ImageChops, ImageFilter

from inkdot_host.halftone import halftone
from inkdot_host.picture._pipeline import Prepared

_ANY_CHANGE = [0] + [255] * 255
# The methods that `_diffuse_around` can stand in for; `auto` ends in the first.
_PLAIN_DIFFUSION = ("balanced", "floyd-steinberg")
# Dots around the change whose error is taken into account.
_MARGIN = 4
# Greys by which the threshold favours a dot as it was, so that a video's noise flickers less.
_HYSTERESIS = 16
# Greys by which a change elsewhere may shift a still pixel's tone, without its meaning another thing.
_DRIFT = 12


class Stabiliser:
    """A halftoner for frames, in which a changed pixel moves only its own dot, and not all after it.

    With `loop`, a pixel that is as in the first frame has that frame's dot, so none moves as the loop closes.
    """

    def __init__(self, *, loop: bool = False) -> None:
        self._loop = loop
        self._first: tuple[Image.Image, Image.Image] | None = None
        self._last: tuple[Image.Image, Image.Image, Image.Image] | None = None

    def dots(self, frame: Prepared, source: Image.Image) -> Image.Image:
        """The next frame's dots. `source` is that frame before any step that looks beyond a pixel."""
        if not self._last:
            wanted, dots = frame.grey, frame.dots()
            self._first = (source, dots) if self._loop else None
        else:
            before, wanted, dots = self._last  # `wanted` is the grey that each dot was chosen for
            changed = ImageChops.difference(before, source).point(_ANY_CHANGE)
            changed = ImageChops.lighter(changed, _outdated(wanted, frame.grey, changed))
            wanted = Image.composite(frame.grey, wanted, changed)
            if self._first:
                away = ImageChops.difference(self._first[0], source).point(_ANY_CHANGE)
                dots, changed = Image.composite(dots, self._first[1], away), ImageChops.darker(changed, away)
            if box := changed.getbbox():
                dots = _redraw(frame, dots, changed, box)
        self._last = source, wanted, dots
        return dots


def _outdated(wanted: Image.Image, grey: Image.Image, changed: Image.Image) -> Image.Image:
    """Where the source is as it was, but stands for something else: `auto` judges a pixel by its company.

    That is so of a pixel that keeps its value by chance amid a change, and of a grey that has become paper.
    """
    drift = ImageChops.difference(wanted, grey)
    amid = changed.filter(ImageFilter.BoxBlur(_MARGIN)).point(lambda share: 255 * (share > 128))
    pure = grey.point([255] + [0] * 254 + [255])
    return ImageChops.lighter(
        ImageChops.darker(amid, drift.point(_ANY_CHANGE)),
        ImageChops.darker(pure, drift.point(lambda greys: 255 * (greys > _DRIFT))),
    )


def _redraw(frame: Prepared, old: Image.Image, changed: Image.Image, box: tuple[int, ...]) -> Image.Image:
    if frame.options.method not in _PLAIN_DIFFUSION or old.mode != "1":
        return Image.composite(halftone(frame.grey, frame.options), old, changed)
    left, top, right, bottom = box
    box = (max(0, left - _MARGIN), max(0, top - _MARGIN), min(old.width, right + _MARGIN), bottom)
    dots = old.convert("L")
    dots.paste(_diffuse_around(frame.grey.crop(box), dots.crop(box), changed.crop(box)), box)
    return dots.convert("1", dither=Image.Dither.NONE)


def _diffuse_around(grey: Image.Image, old: Image.Image, changed: Image.Image) -> Image.Image:
    """Floyd-Steinberg in which a dot that has to stay still passes its error on, like any other.

    Taking the changed dots from a fresh halftone instead would mix two unrelated patterns into noise.
    """
    width = grey.width
    greys, free, dots = grey.tobytes(), changed.tobytes(), bytearray(old.tobytes())
    below = [0] * (width + 2)  # in sixteenths
    for start in range(0, len(greys), width):
        above, below = below, [0] * (width + 2)
        error = 0
        for x, wanted in enumerate(greys[start : start + width]):
            at = start + x
            if wanted in (0, 255):  # stays pure, and lets no error through
                error = 0
                if free[at]:
                    dots[at] = wanted
                continue
            value = wanted + (above[x + 1] + 7 * error + 8 >> 4)
            if free[at]:
                threshold = 64 + (wanted >> 1) + (-_HYSTERESIS if dots[at] else _HYSTERESIS)
                dots[at] = 255 if value >= threshold else 0
            error = value - dots[at]
            below[x] += 3 * error
            below[x + 1] += 5 * error
            below[x + 2] += error
    return Image.frombytes("L", grey.size, bytes(dots))
