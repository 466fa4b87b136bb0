"""Boards with no hardware: the real firmware on a stand-in `machine`, wired to strict chip models."""

from inkdot_host.sim.errors import ModelError

__all__ = ["ModelError"]
