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
    "connect": "device",
    "send": "device",
}

if TYPE_CHECKING:
    from inkdot_host.device import Device as Device
    from inkdot_host.device import connect as connect
    from inkdot_host.device import send as send
    from inkdot_host.errors import InkdotError as InkdotError
else:
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
