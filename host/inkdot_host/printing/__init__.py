"""Printing with no microcontroller: ESC/POS by the firmware's own driver, and the host's own languages."""

from inkdot_host.printing._printer import Printer, open_printer, print_picture

__all__ = ["Printer", "open_printer", "print_picture"]
