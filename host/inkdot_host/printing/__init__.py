"""Printing with no microcontroller: the firmware's own driver, run on this computer."""

from inkdot_host.printing._printer import Printer, open_printer, print_picture

__all__ = ["Printer", "open_printer", "print_picture"]
