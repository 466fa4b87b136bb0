"""1-bit pictures on MicroPython: drawing, halftoning and drivers, in integers."""

from inkdot._port import ON_BOARD, TYPE_CHECKING

if TYPE_CHECKING:
    from typing import Any

__version__ = "0.1.0"


def open_display(config: "dict[str, Any] | None" = None) -> "Any":
    """The display or printer of the board that `host flash` set up, or of the given configuration."""
    if not ON_BOARD:
        return _open(config)
    import gc
    import sys

    # Importing makes much garbage. Left to pile up, it scatters the code that stays over the whole heap.
    threshold = gc.threshold()
    gc.threshold(2048)
    try:
        return _open(config)
    finally:
        gc.threshold(threshold)
        sys.modules.pop("inkdot._build", None)  # it has done its work, and takes 2 kB
        globals().pop("_build", None)


def _open(config: "dict[str, Any] | None") -> "Any":
    from inkdot import _build, _config

    return _build.build(_config.read() if config is None else config)
