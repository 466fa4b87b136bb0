"""What shows through a picture's transparent pixels, and around it."""

from PIL import Image, ImageChops

from inkdot_host.picture._colour import Layers

# How far from black or white an icon's ink may be.
_INK_RANGE = 64


def flatten(layers: Layers, background: int, *, invert: bool) -> tuple[Image.Image, int]:
    flat, background = on_background(layers, background, invert=invert)
    return flat.grey, background


def on_background(
    layers: Layers, background: int, *, invert: bool, automatic: bool = False
) -> tuple[Layers, int]:
    """The picture on its background, and that background's grey. The alpha is passed on as it is.

    Inverting leaves the background alone, so that margins stay unlit or unprinted. A bare shape, all dark
    or all light, must never vanish: it takes the background's opposite, and inverting swaps the two.
    """
    grey, alpha, colour = layers
    ink = _bare_ink(grey, alpha) if alpha else None
    if invert != (ink == background):
        grey, colour = ImageChops.invert(grey), colour and ImageChops.invert(colour)
    if invert and ink is not None:
        background = 255 - background
    if alpha:
        grey, colour = _over(grey, background, alpha), colour and _over(colour, background, alpha)
    return Layers(grey, alpha, colour), background


def _over(layer: Image.Image, background: int, alpha: Image.Image) -> Image.Image:
    return Image.composite(layer, Image.new("L", layer.size, background).convert(layer.mode), alpha)


def _bare_ink(grey: Image.Image, alpha: Image.Image) -> int | None:
    """0 or 255 for a shape that is all dark or all light, with nothing around it."""
    opacities = [value for value, count in enumerate(alpha.histogram()) if count]
    if opacities[0] > 0 or opacities[-1] == 0:
        return None
    counts = grey.histogram(alpha.point([255 * (2 * value > opacities[-1]) for value in range(256)]))
    if not any(counts[_INK_RANGE + 1 :]):
        return 0
    return None if any(counts[: 255 - _INK_RANGE]) else 255
