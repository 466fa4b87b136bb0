"""Printing with no microcontroller: the firmware's own driver, run on this computer."""

from importlib import import_module
from typing import TYPE_CHECKING

# Names load on first use: reading a board file needs `resolve_profile` alone, and must not pay for Pillow.
_HOMES = {
    "Printer": "_printer",
    "open_printer": "_printer",
    "print_picture": "_printer",
    "resolve_profile": "_profiles",
}

if TYPE_CHECKING:
    from inkdot_host.printing._printer import Printer as Printer
    from inkdot_host.printing._printer import open_printer as open_printer
    from inkdot_host.printing._printer import print_picture as print_picture
    from inkdot_host.printing._profiles import resolve_profile as resolve_profile
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
