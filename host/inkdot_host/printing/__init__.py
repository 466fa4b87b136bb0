"""Printing with no microcontroller: the firmware's own driver, run on this computer."""

from typing import TYPE_CHECKING

from inkdot_host._lazy import lazy_names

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
    __getattr__ = lazy_names(__name__, _HOMES)
