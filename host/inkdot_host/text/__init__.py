"""Words as a 1-bit picture, and fonts as modules for the board."""

from inkdot_host.text._font_module import convert_font
from inkdot_host.text._render import set_text

__all__ = ["convert_font", "set_text"]
