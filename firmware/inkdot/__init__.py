"""1-bit pictures on MicroPython: drawing, halftoning and drivers, in integers."""

from inkdot._platform import TYPE_CHECKING

if TYPE_CHECKING:
    from typing import Any

__version__ = "0.3.0"


def open_display(config: "dict[str, Any] | None" = None) -> "Any":
    """The display or printer of the board that `host flash` set up, or of the given configuration."""
    from inkdot._factory import build  # every import of inkdot passes here, and many need no driver

    return build(config)


def framebuffer(display: "Any" = None) -> "Any":
    """A `framebuf.FrameBuffer` that stands in for micropython-lib's ssd1306, on any display."""
    from inkdot._framebuffer import Screen

    return Screen(display or open_display())


def battery(config: "dict[str, Any] | None" = None) -> "float | None":
    """The battery's volts, or None unless the board's file has a [battery]."""
    from inkdot import configuration

    config = config or configuration.read()
    if "battery" not in config:
        return None
    from inkdot._battery import volts

    return volts(config)
