"""Words as a 1-bit picture, and fonts as modules for the board."""

from inkdot_host.text._font_conversion import convert_font, list_font
from inkdot_host.text._render import set_text

__all__ = ["convert_font", "list_font", "set_text"]
