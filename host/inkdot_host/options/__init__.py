"""Each option, declared once. The library's keywords, the commands' flags and their checks follow."""

from inkdot_host.options._listen import parse_listen
from inkdot_host.options._option import Inline, Option, flag_of
from inkdot_host.options._picture import PICTURE_OPTIONS, Options, make_options
from inkdot_host.options._printer import PRINTER_OPTIONS

__all__ = [
    "PICTURE_OPTIONS",
    "PRINTER_OPTIONS",
    "Inline",
    "Option",
    "Options",
    "flag_of",
    "make_options",
    "parse_listen",
]
