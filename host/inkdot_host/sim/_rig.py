"""A test rig: a simulated MCU, a chip model wired to it, and their clock."""

import copy
import sys
from collections.abc import Mapping
from typing import Any, Self

from PIL import Image

from inkdot import configuration, timing
from inkdot_host.sim._clock import Clock
from inkdot_host.sim._machine import SimulatedMcu, create_machine, tick_functions
from inkdot_host.sim.models import create_model, unrotate

_ABSENT = object()


class Rig:
    """A test rig. Inside `with rig:`, the firmware's `machine`, clock and board file are the rig's.

    `overrides` replace fields of the device's spec (see `models.DisplaySpec`). A `model` replaces the
    chip altogether and brings its own clock; a "framebuf" board needs one.
    """

    def __init__(
        self,
        config: Mapping[str, Any],
        *,
        seed: int = 0,
        model: Any = None,
        overrides: Mapping[str, Any] | None = None,
    ) -> None:
        if model is not None and overrides:
            raise ValueError("give either a model or the overrides to build one with, not both")
        self.config = config
        self.clock: Clock = Clock() if model is None else model.clock
        self.model = model or create_model(config, self.clock, seed=seed, **overrides or {})
        self._upright_at = (overrides or {}).get("upright_at")
        self.mcu = SimulatedMcu(config, self.model, self.clock, lambda: self)
        self.machine = create_machine(self.mcu)

        self._bindings: list[tuple[dict[str, Any], str, Any]] = [
            (sys.modules, "machine", self.machine),
            (vars(configuration), "read", lambda: copy.deepcopy(self.config)),
            *((vars(timing), name, function) for name, function in tick_functions(self.mcu).items()),
        ]
        self._saved: list[list[Any]] = []

    def glass(self) -> Image.Image:
        """What the user sees: the glass the right way up, or the paper."""
        return unrotate(self.model.glass(), self.config, self._upright_at)

    def restart(self) -> None:
        """Reset the MCU: pins float, timers stop and queued bytes are lost. The chip keeps its state."""
        self.mcu.restart()

    def __enter__(self) -> Self:
        self._saved.append([names.get(name, _ABSENT) for names, name, _ in self._bindings])
        for names, name, replacement in self._bindings:
            names[name] = replacement
        return self

    def __exit__(self, *exception: object) -> None:
        for (names, name, _), before in zip(self._bindings, self._saved.pop(), strict=True):
            if before is _ABSENT:
                names.pop(name, None)
            else:
                names[name] = before
