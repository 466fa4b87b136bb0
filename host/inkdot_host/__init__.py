"""Prepare 1-bit pictures, and send them to a board or a printer.

    import inkdot_host

    inkdot_host.send("photo.jpg", port="/dev/ttyACM0")

The names here and the exceptions in `inkdot_host.errors` are the public interface; the other modules
may change. Each name is imported on first use, which keeps the command line quick to start.
"""

from typing import TYPE_CHECKING

from inkdot import __version__ as __version__
from inkdot_host import errors as errors
from inkdot_host._lazy import lazy_names

# Public name: its module. Add each to the imports below too, for type checkers.
_HOMES = {
    "Device": "device",
    "InkdotError": "errors",
    "SimulatedBoard": "sim.board",
    "Target": "target",
    "Tone": "target",
    "board_names": "hardware",
    "check_device": "check",
    "compare": "comparison",
    "connect": "device",
    "convert": "conversion",
    "convert_font": "text",
    "encode": "export",
    "eye_error": "metric",
    "flash": "install",
    "inverse_halftone": "metric",
    "list_ports": "link.line",
    "load_board": "hardware",
    "method_names": "halftone",
    "open_printer": "printing",
    "paired_boards": "link.pairings",
    "play": "live",
    "preview": "web",
    "print_picture": "printing",
    "render_code": "conversion",
    "render_text": "conversion",
    "save": "export",
    "send": "device",
    "serve": "web",
    "tone_from_wedge": "picture",
    "tone_wedge": "picture",
    "warp_backward": "picture",
    "warp_forward": "picture",
}

if TYPE_CHECKING:
    from inkdot_host.check import check_device as check_device
    from inkdot_host.comparison import compare as compare
    from inkdot_host.conversion import convert as convert
    from inkdot_host.conversion import render_code as render_code
    from inkdot_host.conversion import render_text as render_text
    from inkdot_host.device import Device as Device
    from inkdot_host.device import connect as connect
    from inkdot_host.device import send as send
    from inkdot_host.errors import InkdotError as InkdotError
    from inkdot_host.export import encode as encode
    from inkdot_host.export import save as save
    from inkdot_host.halftone import method_names as method_names
    from inkdot_host.hardware import board_names as board_names
    from inkdot_host.hardware import load_board as load_board
    from inkdot_host.install import flash as flash
    from inkdot_host.link.line import list_ports as list_ports
    from inkdot_host.link.pairings import paired_boards as paired_boards
    from inkdot_host.live import play as play
    from inkdot_host.metric import eye_error as eye_error
    from inkdot_host.metric import inverse_halftone as inverse_halftone
    from inkdot_host.picture import tone_from_wedge as tone_from_wedge
    from inkdot_host.picture import tone_wedge as tone_wedge
    from inkdot_host.picture import warp_backward as warp_backward
    from inkdot_host.picture import warp_forward as warp_forward
    from inkdot_host.printing import open_printer as open_printer
    from inkdot_host.printing import print_picture as print_picture
    from inkdot_host.sim.board import SimulatedBoard as SimulatedBoard
    from inkdot_host.target import Target as Target
    from inkdot_host.target import Tone as Tone
    from inkdot_host.text import convert_font as convert_font
    from inkdot_host.web import preview as preview
    from inkdot_host.web import serve as serve
else:
    __all__ = sorted(_HOMES)
    __getattr__ = lazy_names(__name__, _HOMES)

    def __dir__() -> list[str]:
        return __all__
