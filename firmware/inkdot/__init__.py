"""1-bit pictures on MicroPython: drawing, halftoning and drivers, in integers."""

from inkdot._port import ON_BOARD, TYPE_CHECKING

if TYPE_CHECKING:
    from typing import Any

__version__ = "0.1.0"


def open_display(config: "dict[str, Any] | None" = None) -> "Any":
    """The display or printer of the board that `host flash` set up, or of the given configuration."""
    import sys

    from inkdot import _build, _config

    if ON_BOARD:  # it runs once, and its 2 kB can then be collected
        del sys.modules["inkdot._build"], globals()["_build"]
    return _build.build(_config.read() if config is None else config)
