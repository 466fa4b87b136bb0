"""Cures for a card whose dots are all there, but in the wrong places or colours."""

from collections.abc import Iterator

from inkdot.drivers import ST756X
from inkdot_host.check._change import Change, display
from inkdot_host.check._panels import with_controller
from inkdot_host.check._present import Present

_ANTICLOCKWISE = ("right", "up", "left", "down")
_COM_WIRINGS = (0x12, 0x02, 0x32, 0x22)


def turned(now: Present) -> Iterator[Change]:
    # A panel that needs `mirror` shows the chip's clockwise as anticlockwise.
    sense = -1 if now.display["mirror"] else 1
    for corner, degrees in (("bottom right", 180), ("bottom left", 90), ("top right", 270)):
        yield display(f"the mark is at the {corner}", rotate=(now.display["rotate"] + sense * degrees) % 360)


def mirrored(now: Present) -> Iterator[Change]:
    mirror, rotate = not now.display["mirror"], (now.display["rotate"] + 180) % 360
    yield display("left and right are swapped", mirror=mirror)
    yield display("top and bottom are swapped", mirror=mirror, rotate=rotate)


def negative(now: Present) -> Iterator[Change]:
    yield display("", invert=not now.display["invert"])


def shifted(now: Present) -> Iterator[Change]:
    if now.controller.startswith("uc81"):  # no panel of these chips is known to need an offset
        return
    is_epaper = now.driver.kind == "epaper"
    if "column_offset" in now.keys:
        # The usual errors: a byte on e-paper, and all or half of the four spare columns of a 132-column RAM.
        step = 8 if is_epaper else 4 if now.controller in ST756X else 2
        for dots, way in ((step, "right"), (-step, "left")):
            offset = now.display["column_offset"] + dots
            if 0 <= offset <= now.driver.LIMITS[0] - now.size[0]:
                yield display(f"moves it {_as_seen(now, way)} by {step} dots", column_offset=offset)
    if "row_offset" in now.keys:
        # The gates of the 4.26in panel run upwards.
        down = -1 if now.controller == "ssd1677" and now.display["panel"] != "waveshare-3.7" else 1
        for dots, way in ((down, "down"), (-down, "up")):
            offset = now.display["row_offset"] + dots
            if not is_epaper:
                offset %= now.driver.MOST_ROW_OFFSET + 1
            if not is_epaper or 0 <= offset <= now.driver.LIMITS[1] - now.size[1]:
                yield display(f"moves it {_as_seen(now, way)} by 1 dot", row_offset=offset)
    if (now.controller, *now.size) == ("ssd1306", 128, 64):
        yield with_controller(now, "sh1106", "it is 2 dots off, or mostly noise")


def _as_seen(now: Present, way: str) -> str:
    """A direction of the chip's, for someone who sees the card upright."""
    seen = _ANTICLOCKWISE[(_ANTICLOCKWISE.index(way) + now.display["rotate"] // 90) % 4]
    return {"left": "right", "right": "left"}.get(seen, seen) if now.display["mirror"] else seen


def interleaved(now: Present) -> Iterator[Change]:
    if "com_wiring" not in now.keys:
        return
    others = [wiring for wiring in _COM_WIRINGS if wiring != now.display["com_wiring"]]
    for when, wiring in zip(("try this first", "or this", "or this"), others, strict=True):
        yield display(when, com_wiring=wiring)
    if height := {(128, 64): 32, (128, 32): 64}.get(now.size):
        yield display(f"the display has {height} rows", height=height)
