"""A template's codes, drawn on the target in whole dots to a module."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from PIL import Image

from inkdot_host.errors import OptionError, PictureError
from inkdot_host.limits import Size
from inkdot_host.options import Options
from inkdot_host.picture._geometry import orient
from inkdot_host.picture._load import CodeBox, Picture, Source, open_picture
from inkdot_host.picture._plan import Box, Plan, Point, intersection, make_plan
from inkdot_host.picture._trim import trimmed
from inkdot_host.target import Target

# Unless it is named, a cramped QR code gives up its quiet zone, as suits only a small display.
_MARGINS = {"qr": 4}


def draw_code_boxes(picture: Picture, plan: Plan, options: Options) -> Image.Image | None:
    """The codes in mode "LA", at the plan's `placed` size. None if the picture has no boxes for any."""
    if not picture.codes:
        return None
    from inkdot_host.codes import draw_code

    layer = Image.new("LA", plan.placed)
    for code, corner, (width, height) in _placed(picture, plan, options):
        with _naming(code):
            dots, _ = draw_code(
                code.text,
                Target(width=width, height=height),
                kind=code.kind,
                ecc=None,
                scale=None,
                margin=_MARGINS.get(code.kind),
                rotate=0,
            )
        layer.paste(orient(dots.rotate(-code.turn, expand=True), plan, options).convert("LA"), corner)
    return layer


def check_codes(pages: Iterable[tuple[Source, Options]], target: Target) -> list[str]:
    """Refuse a page with a code that cannot be made, or does not fit its box. Returns the first warning."""
    from inkdot_host.codes import check_code

    first, count = "", 0
    for source, options in pages:
        with open_picture(source, options.page) as picture:
            if picture.codes and options.trim and not options.corners:
                picture, options = trimmed(picture, options)
            plan = make_plan(picture.size, picture.name, target, options)
        for code, _, size in _placed(picture, plan, options):
            with _naming(code):
                for warning in check_code(code.text, code.kind, size, _MARGINS.get(code.kind)):
                    first, count = first or f"{code.origin}: {warning}", count + 1
    return [first + (f" (and {count - 1} more like it)" if count > 1 else "")] if count else []


@contextmanager
def _naming(code: CodeBox) -> Iterator[None]:
    try:
        yield
    except OptionError as error:
        raise PictureError(f"{code.origin}: {error}") from None


def _placed(picture: Picture, plan: Plan, options: Options) -> Iterator[tuple[CodeBox, Size, Size]]:
    """Each code that shows, with its corner on the target and its size in dots before any turn."""
    if picture.codes and (plan.steps or options.pixelate > 1):
        raise OptionError(
            f"the codes of {picture.name} need whole dots; leave out --shear, --corners and --pixelate, "
            "and --rotate by quarter turns"
        )
    for code in picture.codes or ():
        (x0, y0), (x1, y1) = (_on_target(point, plan, options) for point in (code.box[:2], code.box[2:]))
        box: Box = round(min(x0, x1)), round(min(y0, y1)), round(max(x0, x1)), round(max(y0, y1))
        if shown := intersection(
            (*box[:2], max(box[2], box[0] + 1), max(box[3], box[1] + 1)), (0, 0, *plan.placed)
        ):
            left, top, right, bottom = map(int, shown)
            size = right - left, bottom - top
            yield code, (left, top), size[::-1] if (code.turn + plan.turn) % 180 else size


def _on_target(point: Point, plan: Plan, options: Options) -> Point:
    """Where a point of the source lands among the plan's `placed` dots."""
    left, top, right, bottom = plan.crop
    x, y = (point[0] - left) / (right - left), (point[1] - top) / (bottom - top)
    x = 1 - x if options.flip in ("horizontal", "both") else x
    y = 1 - y if options.flip in ("vertical", "both") else y
    for _ in range(int(plan.turn) // 90):
        x, y = 1 - y, x
    left, top, right, bottom = plan.window
    return (
        (x * plan.shaped[0] - left) * plan.placed[0] / (right - left),
        (y * plan.shaped[1] - top) * plan.placed[1] / (bottom - top),
    )
