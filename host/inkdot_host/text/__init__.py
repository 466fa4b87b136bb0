"""Words as a 1-bit picture, and fonts in the forms that boards use."""

from inkdot_host.text._font_conversion import FORMATS, convert_font, list_font
from inkdot_host.text._render import set_text

__all__ = ["FORMATS", "convert_font", "list_font", "set_text"]
