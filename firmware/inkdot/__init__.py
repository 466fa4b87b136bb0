"""1-bit pictures on MicroPython: drawing, halftoning and drivers, in integers."""

from inkdot._port import borrow, const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

__version__ = "0.1.0"


def open_display(config: "dict[str, Any] | None" = None) -> "Any":
    """The display or printer of the board that `host flash` set up, or of the given configuration."""
    return borrow("inkdot._build").build(config)
