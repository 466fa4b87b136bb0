"""Opening the device that a command's flags name."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from inkdot_host.cli._flags import parse_pins
from inkdot_host.cli._output import draw, unused
from inkdot_host.cli._paths import PictureFile
from inkdot_host.errors import OptionError

if TYPE_CHECKING:
    from PIL import Image

    from inkdot_host.device import Device


@contextmanager
def opened(
    port: str | None,
    board: str | None,
    pins: list[str] | None,
    save: str | None,
) -> Iterator["Device"]:
    """The device on `--port`. A simulated one ends by saving or drawing its glass."""
    from inkdot_host.device import connect

    show = glass_viewer(port, save)
    with connect(port, board=board, pins=parse_pins(pins)) as device:
        yield device
        if port == "sim":
            show(device.glass())


def glass_viewer(port: str | None, save: str | None) -> Callable[["Image.Image"], None]:
    """What takes a simulator's glass or paper: the file of `--save`, or else the terminal."""
    if save is None:
        return draw
    if port != "sim":
        raise OptionError("--save needs --port sim, as a display cannot be read back; try `host convert`")
    return PictureFile(save).write


def check_refresh(device: "Device", refresh: str) -> None:
    """`full` also means that the whole picture is sent, which counts on any display."""
    kind = device.target.kind
    if kind != "epaper" and refresh != "auto" and (kind == "printer" or refresh != "full"):
        unused("on this device, which is no e-paper", refresh=refresh)
