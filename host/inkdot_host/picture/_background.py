"""What shows through a picture's transparent pixels, and around it."""

from PIL import Image, ImageChops

from inkdot_host.picture._colour import Layers

# How far from black or white an icon's ink may be.
_INK_RANGE = 64


def flatten(layers: Layers, background: int, *, invert: bool) -> tuple[Image.Image, int]:
    """The picture on its background, and that background's grey.

    Inverting leaves the background alone, so that margins stay unlit or unprinted. A bare shape, all dark
    or all light, could vanish that way: it is drawn against the background, and inverting swaps the two.
    """
    grey, alpha = layers
    if alpha and _is_bare_shape(grey, alpha):
        background = 255 - background if invert else background
        return (ImageChops.invert(alpha) if background else alpha), background
    if invert:
        grey = ImageChops.invert(grey)
    if alpha:
        grey = Image.composite(grey, Image.new("L", grey.size, background), alpha)
    return grey, background


def _is_bare_shape(grey: Image.Image, alpha: Image.Image) -> bool:
    opacities = [value for value, count in enumerate(alpha.histogram()) if count]
    if opacities[0] > 0:
        return False
    solid = alpha.point([255 * (2 * value > opacities[-1]) for value in range(256)])
    counts = grey.histogram(solid)
    return not any(counts[_INK_RANGE + 1 :]) or not any(counts[: 255 - _INK_RANGE])
