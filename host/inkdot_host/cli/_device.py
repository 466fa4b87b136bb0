"""Opening the device that a command's flags name."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from inkdot_host.cli._flags import parse_pins
from inkdot_host.cli._output import draw
from inkdot_host.errors import OptionError

if TYPE_CHECKING:
    from PIL import Image

    from inkdot_host.device import Device


@contextmanager
def opened(
    port: str | None, board: str | None, save: str | None, pins: list[str] | None = None
) -> Iterator["Device"]:
    """The device on `--port`. A simulated one ends by saving or drawing its glass."""
    from inkdot_host.device import connect

    check_save(port, save)
    with connect(port, board=board, pins=parse_pins(pins)) as device:
        yield device
        if port == "sim":
            show_glass(device.glass(), save)


def check_save(port: str | None, save: str | None) -> None:
    if save and port != "sim":
        raise OptionError("--save needs --port sim, as real glass cannot be read back; try `host convert`")


def show_glass(glass: "Image.Image", save: str | None) -> None:
    if save:
        from inkdot_host import export

        export.save(glass, save)
    else:
        draw(glass)
