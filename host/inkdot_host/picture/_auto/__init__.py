"""The method `auto`: grey that is prepared to look its best as dots, and to say what the picture says.

A halftone leaves black and white as they are, and turns every other grey into a texture in which thin and
pale things drown. So whatever has to be read is made black or white, and only the rest is left as a tone.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from PIL import Image, ImageFilter

from inkdot_host.options import Options
from inkdot_host.picture._auto._artwork import find_artwork
from inkdot_host.picture._auto._colours import ink_coloured_marks
from inkdot_host.picture._auto._edges import draw_edges
from inkdot_host.picture._auto._fills import find_fills
from inkdot_host.picture._auto._ground import clean_ground, pure_ends
from inkdot_host.picture._auto._marks import find_marks
from inkdot_host.picture._auto._photo import develop, outside_photo, sharpened
from inkdot_host.picture._auto._rank import clear_codes, find_faint
from inkdot_host.picture._auto._silhouette import draw_silhouette
from inkdot_host.picture._colour import Layers
from inkdot_host.picture._local import without

if TYPE_CHECKING:
    from inkdot_host.picture._fitting import Fitted

METHOD = "balanced"

# A cell of this many dots a side can show a tone. Smaller ones are lettering and lines, like any others.
_LEAST_BLOCK = 3
_FRAME_SHARPENING = ImageFilter.Kernel((3, 3), (-1, -2, -1, -2, 22, -2, -1, -2, -1))
_FRAME_TABLE = pure_ends(16, 239)


def enhance(fitted: "Fitted", options: Options, tone: Sequence[int] = range(256)) -> Image.Image:
    """`tone` is the table that the result will go through on its way to the device."""
    if not any(fitted.grey.histogram()[1:255]):
        return draw_silhouette(fitted.grey, fitted)
    scale = min(fitted.plan.scale)
    if fitted.blocks and scale >= _LEAST_BLOCK:
        return draw_silhouette(fitted.place(_cells(fitted.source), fitted.background), fitted)
    artwork = find_artwork(fitted.source, lambda layer: fitted.place(layer, fitted.background))

    # Colour is contrast too.
    tones = ink_coloured_marks(fitted.grey, artwork, scale, lossy=fitted.lossy) if artwork else fitted.grey
    # The ground is bare.
    grey = clean_ground(tones, fitted.cover)
    # Text and lines are solid, but keep their rank.
    grey = clear_codes(grey) if artwork else grey
    rank = find_faint(grey, artwork.vivid if artwork else None, fitted)
    faint = rank.within(grey)
    marks = find_marks(grey, rank, tone, scale, lossy=fitted.lossy)
    # Flat fills keep their grey.
    fill_look, fills = find_fills(grey, without(marks.strong, faint))
    # Photographs gain contrast and sharpness.
    grey, photo = develop(grey, marks.strong, fills)
    if options.sharpen is None and not fitted.blocks:
        grey = sharpened(grey)

    grey = Image.composite(fill_look, grey.point(pure_ends(4, 251)), without(fills, photo))
    inked = outside_photo(marks.strong, marks.weak, photo, grey)
    if options.levels == 2:
        grey = Image.composite(marks.look, grey, inked)
    else:
        grey = Image.composite(_on_levels(grey, options.levels), grey, without(inked, faint))

    # A shape shows whole, however pale it is.
    if artwork:
        grey = draw_edges(grey, tones, artwork, scale, lossy=fitted.lossy)
    return draw_silhouette(grey, fitted)


def _cells(art: Layers) -> Image.Image:
    """Pixel art is prepared before it is enlarged, so that each block stays one grey."""
    artwork = find_artwork(art, lambda layer: layer)
    tones = ink_coloured_marks(art.grey, artwork, 1, lossy=False) if artwork else art.grey
    return clean_ground(tones, art.alpha)


def _on_levels(grey: Image.Image, levels: int) -> Image.Image:
    """More levels can keep smooth edges, if each pixel is put on a level and so leaves no error."""
    steps = levels - 1
    return grey.point(lambda value: round(value * steps / 255) * 255 / steps)


def enhance_frame(grey: Image.Image, options: Options, *, reduced: bool) -> Image.Image:
    """Only a frame whose pixels resampling has mixed already may mix them further."""
    if reduced and options.sharpen is None:
        grey = grey.filter(_FRAME_SHARPENING)
    return grey.point(_FRAME_TABLE)
