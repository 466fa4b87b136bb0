"""A picture's way from a file to prepared grey: load, geometry, tone."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from inkdot_host.picture._pipeline import Prepared, Source, convert, frames, prepare, render
    from inkdot_host.picture._tone_table import parse_tone

__all__ = ["Prepared", "Source", "convert", "frames", "parse_tone", "prepare", "render"]

# Reading a board file needs `parse_tone` alone, and must not pay for Pillow.
_MODULES = {"parse_tone": "_tone_table"}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES.get(name, '_pipeline')}"), name)
