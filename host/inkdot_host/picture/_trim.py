"""Cutting away a picture's empty margins."""

import re
from dataclasses import replace
from functools import reduce

from PIL import Image, ImageChops, ImageFilter

from inkdot_host.limits import Size
from inkdot_host.options import Options
from inkdot_host.picture import _cells
from inkdot_host.picture._colour import Layers
from inkdot_host.picture._geometry import cut, rim
from inkdot_host.picture._load import Picture, Source, frames, open_picture
from inkdot_host.picture._plan import Box, crop_box, focus_point, intersection, union, whole

# The longer side at which a drawing is searched.
_SEARCH_SIDE = 2000
# How far from the ground's grey a mark begins: in a drawn picture, in a JPEG of one, and in a scan.
_CLEAN, _LOSSY, _GRAINY = 5, 21, 37
# As shares of the longer side: the largest speck of dust, and the shadow along a scan's edge.
_SPECK, _BLURRED_SPECK, _SHADOW = 1 / 500, 1 / 200, 1 / 70
# The same: the height of the scissors on a cutting line.
_SCISSORS = 1 / 40


def content_box(picture: Picture, crop: Box) -> Box | None:
    """The part of `crop` that holds marks, with the quiet zones of its codes."""
    left, top, right, bottom = crop
    scale = _SEARCH_SIDE / max(right - left, bottom - top) if picture.draw else 1
    layers = cropped(picture, crop).read(whole((right - left) * scale, (bottom - top) * scale))
    if not (box := _marked(layers, lossy=picture.lossy, dusty=not picture.draw)):
        return None
    if not _cells.is_photograph(layers) and (codes := _cells.read_codes(page := _cells.opaque(layers))):
        box = _without_cutting_lines(codes[0].marks(page), box)
        for code in codes:
            box = union(box, tuple(code.with_margin(code.quiet).ravel().tolist()))
        box = max(0, box[0]), max(0, box[1]), min(layers.grey.width, box[2]), min(layers.grey.height, box[3])
    across, down = (right - left) / layers.grey.width, (bottom - top) / layers.grey.height
    return left + box[0] * across, top + box[1] * down, left + box[2] * across, top + box[3] * down


def trim_alike(source: Source, options: Options) -> Options:
    """For an animation, options that crop to what any frame marks. Trimmed one by one, they would jump."""
    if not options.trim or options.corners:
        return options
    boxes: list[Box] = []
    for frame, seconds in frames(source):
        if not seconds:
            return options
        with open_picture(frame) as picture:
            if box := content_box(picture, crop_box(picture.size, picture.name, options)):
                boxes.append(box)
    if not boxes:
        return options
    left, top, right, bottom = (round(at) for at in reduce(union, boxes))
    return replace(options, trim=False, crop=(left, top, right - left, bottom - top))


def cropped(picture: Picture, box: Box) -> Picture:
    """The box as a picture of its own. That of a drawing is drawn alone, at just the size that is asked."""
    width, height = box[2] - box[0], box[3] - box[1]

    if picture.codes:
        moved = (code._replace(box=_from_corner(code.box, box)) for code in picture.codes)
        picture = picture._replace(codes=tuple(moved))
    if not (whole_draw := picture.draw):
        layers = picture.read(None).map(lambda layer: cut(layer, box))
        return picture._replace(size=layers.grey.size, read=lambda _: layers)

    def draw(shown: Size | None, inner: Box = (0, 0, width, height)) -> Layers:
        within = box[0] + inner[0], box[1] + inner[1], box[0] + inner[2], box[1] + inner[3]
        return whole_draw(shown or whole(width, height), within)

    return picture._replace(size=(width, height), read=draw, draw=draw)


def _from_corner(box: Box, frame: Box) -> Box:
    return box[0] - frame[0], box[1] - frame[1], box[2] - frame[0], box[3] - frame[1]


def _marked(layers: Layers, *, lossy: bool, dusty: bool) -> Box | None:
    grey, alpha = layers.grey, layers.alpha
    if alpha and rim(alpha)[0]:
        return _at_least(alpha, _CLEAN).getbbox()
    shares = rim(grey)
    ground = max(range(256), key=lambda value: shares[value] + _near(shares, value, 2))
    if _near(shares, ground, 1) < 0.8 * _near(shares, ground, _GRAINY):
        return _marked_in_scan(grey)
    # A flat grey along one side only may be a scanner's shadow.
    if _near(shares, ground, 1) < 0.4 and (box := _marked_in_scan(grey)):
        return box
    away = ImageChops.difference(grey, Image.new("L", grey.size, ground))
    marks = _at_least(away, _LOSSY if lossy else _CLEAN)
    return (dusty and _without_specks(marks, _SPECK).getbbox()) or marks.getbbox()


def _marked_in_scan(grey: Image.Image) -> Box | None:
    inset = round(max(grey.size) * _SHADOW)
    inner = cut(grey, (inset, inset, grey.width - inset, grey.height - inset)).filter(ImageFilter.BoxBlur(1))
    shares = rim(inner)
    ground = max(range(256), key=lambda value: _near(shares, value, 2) + _near(shares, value, _GRAINY // 2))
    if 70 < ground < 170 or _near(shares, ground, _GRAINY) < 0.6:  # A photograph, which has no margin.
        return None
    paper = Image.new("L", inner.size, ground)
    away = ImageChops.subtract(paper, inner) if ground > 127 else ImageChops.subtract(inner, paper)
    if not (box := _without_specks(_at_least(away, _GRAINY), _BLURRED_SPECK).getbbox()):
        return None
    # A mark that reaches the shadow may run on through it, so that side stays whole.
    left, top = (start and start + inset for start in box[:2])
    right, bottom = (end + inset * (1 + (end == side)) for end, side in zip(box[2:], inner.size, strict=True))
    return left, top, right, bottom


def _without_cutting_lines(marks: Image.Image, box: Box) -> Box:
    """The box without the dashed lines and specks that lie apart from a label on its sheet."""
    sheet, kept = max(marks.size), cut(marks, box).copy()
    for axis in 0, 1:
        for band in re.finditer(rb"\x01+", bytes(kept.getprojection()[1 - axis])):
            start, end = band.span()
            strip = (start, 0, end, kept.height) if axis else (0, start, kept.width, end)
            if end - start < _SCISSORS * sheet and _is_stray(
                cut(kept, strip).rotate(90 * axis, expand=True), sheet
            ):
                kept.paste(0, strip)
    before, after = cut(marks, box).getbbox(), kept.getbbox()
    if not (before and after) or before == after:
        return box
    return box[0] + after[0], box[1] + after[1], box[0] + after[2], box[1] + after[3]


def _is_stray(strip: Image.Image, sheet: int) -> bool:
    """Whether a level strip holds only a speck, or many dashes and at most a little more."""
    left, _, right, _ = strip.getbbox() or (0, 0, 0, 0)
    if max(right - left, strip.height) < _BLURRED_SPECK * sheet:
        return True
    inked = bytes(strip.getprojection()[0])
    dashed = len(re.findall(rb"\x01+", inked)) >= 20 and right - left > sheet / 3
    # One row runs through nearly all of a line's ink, and through far less of any print's.
    return dashed and max(strip.reduce((strip.width, 1)).tobytes()) / 255 > 0.85 * sum(inked) / strip.width


def _at_least(layer: Image.Image, grey: int) -> Image.Image:
    return layer.point([0] * grey + [255] * (256 - grey))


def _near(shares: list[float], grey: int, reach: int) -> float:
    return sum(shares[max(0, grey - reach) : grey + reach + 1])


def _without_specks(marks: Image.Image, share: float) -> Image.Image:
    """The marks without those that are tiny and have nothing near them."""
    speck = int(max(marks.size) * share)
    if not speck:
        return marks
    block = 4 * speck
    # A speck covers a sixteenth of a block. This sums the cover of each block and its neighbours.
    around = marks.reduce(block).filter(ImageFilter.Kernel((3, 3), [1] * 9, 1))
    kept = _at_least(around, 255 // 16 + 2).filter(ImageFilter.MaxFilter(3))
    box = 0, 0, marks.width / block, marks.height / block
    return ImageChops.darker(marks, kept.resize(marks.size, Image.Resampling.NEAREST, box))


def trimmed(picture: Picture, options: Options) -> tuple[Picture, Options]:
    """What is left after cropping and trimming, and the options that remain to be applied to it."""
    crop = crop_box(picture.size, picture.name, options)
    parts = [content_box(picture, crop), *(intersection(code.box, crop) for code in picture.codes or ())]
    box = reduce(union, filter(None, parts)) if any(parts) else crop
    focus = options.focus
    if isinstance(focus, tuple):
        x, y = focus_point(focus, picture.size)
        x, y = (x - box[0]) / (box[2] - box[0]), (y - box[1]) / (box[3] - box[1])
        focus = min(max(x, 0), 1), min(max(y, 0), 1)
    return cropped(picture, box), replace(options, crop=None, focus=focus)
