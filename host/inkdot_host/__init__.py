"""Prepare 1-bit pictures, and send them to a board or a printer.

    import inkdot_host

    inkdot_host.send("photo.jpg", port="/dev/ttyACM0")

The names here and the exceptions in `inkdot_host.errors` are the public interface; the other modules
may change. Each name is imported on first use, which keeps the command line quick to start.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from inkdot import __version__ as __version__

# Public name: its module. Add each to the imports below too, for type checkers.
_HOMES = {
    "Device": "device",
    "InkdotError": "errors",
    "compare": "comparison",
    "connect": "device",
    "eye_error": "metric",
    "inverse_halftone": "metric",
    "method_names": "halftone",
    "send": "device",
    "convert": "picture",
    "tone_from_wedge": "picture",
    "tone_wedge": "picture",
    "warp_backward": "picture",
    "warp_forward": "picture",
}

if TYPE_CHECKING:
    from inkdot_host.comparison import compare as compare
    from inkdot_host.device import Device as Device
    from inkdot_host.device import connect as connect
    from inkdot_host.device import send as send
    from inkdot_host.errors import InkdotError as InkdotError
    from inkdot_host.halftone import method_names as method_names
    from inkdot_host.metric import eye_error as eye_error
    from inkdot_host.metric import inverse_halftone as inverse_halftone
    from inkdot_host.picture import convert as convert
    from inkdot_host.picture import tone_from_wedge as tone_from_wedge
    from inkdot_host.picture import tone_wedge as tone_wedge
    from inkdot_host.picture import warp_backward as warp_backward
    from inkdot_host.picture import warp_forward as warp_forward
else:
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
