"""Cures for a card that is faint, spoilt or missing."""

from collections.abc import Iterator

from inkdot_host.check._change import Change, display
from inkdot_host.check._panels import other_controllers, other_panels, other_supplies
from inkdot_host.check._present import Present

_CONTRAST_STEP = 32
_SAFE_CLOCKS = {"i2c": 100_000, "spi": 500_000}
_OLED_ADDRESSES = (0x3C, 0x3D)


def pale(now: Present) -> Iterator[Change]:
    contrast = now.display.get("contrast")
    if now.controller == "framebuf":
        if contrast != 255:
            yield display("if its own driver has a contrast()", contrast=255)
    elif now.driver.kind == "oled":
        if contrast != 255:
            yield display("at its brightest", contrast=255)
    elif now.driver.kind == "epaper":
        yield from other_supplies(now)
        yield from _only_full(now, "if it was darker before the last refreshes")
    elif "contrast" in now.keys:
        yield from _steps(now, "contrast", _CONTRAST_STEP, 255, "a little")
        if "voltage_ratio" in now.keys:
            yield from _steps(now, "voltage_ratio", 1, 7, "much")
        biases = now.driver.BIASES
        at = biases.index(now.display["bias"])
        for bias in (*biases[at + 1 : at + 2], *biases[max(at - 1, 0) : at]):
            yield display("if no contrast parts the dots from their background", bias=bias)


def _steps(now: Present, key: str, step: int, most: int, amount: str) -> Iterator[Change]:
    value = now.display[key]
    for word, changed in (("darker", min(value + step, most)), ("lighter", max(value - step, 0))):
        if changed != value:
            yield display(f"{amount} {word}", **{key: changed})


def ghosted(now: Present) -> Iterator[Change]:
    if now.refreshes() & {"fast", "partial"} and (fewer := min(now.display["max_partials"] // 2, 5)):
        yield display("a full refresh more often", max_partials=fewer)
    yield from _only_full(now, "only full refreshes")


def stale(now: Present) -> Iterator[Change]:
    if only_full := list(_only_full(now, "on any panel: only full refreshes")):
        yield from other_panels(now, red=False)
        yield from only_full


def _only_full(now: Present, when: str) -> Iterator[Change]:
    if now.refreshes() & {"fast", "partial"} and now.display["max_partials"]:
        yield display(when, max_partials=0)


def red(now: Present) -> Iterator[Change]:
    return other_panels(now, red=True)


def noisy(now: Present) -> Iterator[Change]:
    clock = _SAFE_CLOCKS.get(now.bus.get("type", ""))
    if clock and clock < now.bus["clock"]:
        yield Change("for long or loose wires", {"bus.clock": clock})


def blank(now: Present) -> Iterator[Change]:
    if "address" in now.bus and now.controller != "framebuf":  # whose own driver chooses the address
        for address in _OLED_ADDRESSES:
            if address != now.bus["address"]:
                yield Change(
                    f"if it answers at {address:#x}, or is marked 0x{2 * address:X}", {"bus.address": address}
                )
    if now.driver.kind == "lcd" and now.controller != "framebuf" and "contrast" in now.keys:
        darker = min(now.display["contrast"] + 2 * _CONTRAST_STEP, 255)
        if darker != now.display["contrast"]:
            yield display("if it is too pale to see", contrast=darker)
    yield from other_panels(now, red=False)
    yield from other_controllers(now)
    yield from noisy(now)
