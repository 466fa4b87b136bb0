"""The check after flashing: the board answers, joins its network, and shows that it works."""

import time
from contextlib import closing, suppress
from typing import Any

from PIL import Image, ImageDraw

from inkdot_host.errors import DeviceError, FlashError, LinkError, PortError
from inkdot_host.install._hints import find_hint
from inkdot_host.install._network import Settings, url_of
from inkdot_host.install._pairing import record_address
from inkdot_host.install._remote import BoardStore
from inkdot_host.link import Channel, Device, Greeting, SerialLine
from inkdot_host.target import Target
from inkdot_host.text import set_text

_RADIO_SLOWNESS = 3  # a board that starts its radio takes longer to answer
_JOINING_SECONDS = 40  # well over the board's own limit for one try
_WORDS = "inkdot\nworks"


def check_board(
    port: str, config: dict[str, Any], settings: Settings | None, *, must_join: bool
) -> tuple[str | None, list[str]]:
    """Returns its address, if it is to join a network, and warnings."""
    try:
        greeting = _settled_greeting(Channel(SerialLine(port), _RADIO_SLOWNESS if settings else 1))
        report = greeting.network
        if settings and report and report.address:
            record_address(settings, report.address)
        if greeting.fault:
            raise DeviceError(greeting.fault)
        if gets_picture(config, settings):
            _show_picture(port)
    except (PortError, LinkError) as error:
        raise FlashError(f"the files are on the board, but {error}") from None
    except DeviceError as error:
        raise DeviceError(f"inkdot is installed and answers, but: {error}{_hint(port, config)}") from None
    if not settings:
        return None, []
    if not report or not report.address:
        cause = report and (report.fault or report.failure)
        failure = f"inkdot is installed, but {cause or 'the board does not join; see `host info`'}"
        if must_join:
            raise FlashError(failure)
        return None, [failure]  # a board may be flashed away from the network that it keeps
    failed = f"the first fetch failed, and the board will try again: {report.failure}"
    return report.address, [failed] if report.failures else []


def gets_picture(config: dict[str, Any], settings: Settings | None) -> bool:
    """A printer would spend paper on it, and a board that fetches shows a picture of its own."""
    return "display" in config and not url_of(settings or {})


def _settled_greeting(channel: Channel) -> Greeting:
    deadline = time.monotonic() + _JOINING_SECONDS
    with closing(channel.line):
        while (report := channel.greeting.network) and report.is_joining and time.monotonic() < deadline:
            time.sleep(0.2)
            channel.greet()
    return channel.greeting


def first_picture(target: Target) -> Image.Image:
    """Two words in a frame, which shows at once whether all of the panel is reached."""
    assert target.width and target.height
    margin = min(target.width, target.height) // 8
    picture, _ = set_text(
        _WORDS, target, font="built-in", font_size=None, align="center", margin=margin, rotate=0, invert=False
    )
    ink = 0 if target.medium.background else 255
    ImageDraw.Draw(picture).rectangle((0, 0, target.width - 1, target.height - 1), outline=ink)
    return picture


def _show_picture(port: str) -> None:
    with Device(lambda: SerialLine(port)) as device:
        device.send_dots(first_picture(device.target), refresh="full")


def _hint(port: str, config: dict[str, Any]) -> str:
    with suppress(FlashError, PortError), BoardStore(port, config["mcu"]) as store:
        if hint := find_hint(store, config):
            return f". Hint: {hint}"
    return ""
