"""What a board is set to now, with the drivers' defaults filled in."""

from collections.abc import Mapping
from typing import Any

from inkdot.drivers import OLEDS, ST756X, driver_class
from inkdot_host.hardware import display_keys

_MOST_TRIALS = 5


class Present:
    def __init__(self, config: Mapping[str, Any]) -> None:
        self.bus: Mapping[str, Any] = config["bus"]
        self.printer: Mapping[str, Any] = config.get("printer", {})
        given = config.get("display", {})
        self.controller: str = given.get("controller", "")
        self.size: tuple[int, int] = given.get("width", 0), given.get("height", 0)  # as the chip sees it
        self.driver: Any = driver_class(self.controller) if given else None
        self.keys = display_keys(self.controller) if given else ()
        defaults = {key: value for key, value in self._defaults().items() if key in self.keys}
        self.display: dict[str, Any] = defaults | given

    def refreshes(self) -> set[str]:
        """The kinds that the panel has waveforms for."""
        if "panel" not in self.keys:
            return set()
        return set(self.driver.find_panel(self.display["panel"] or None).refreshes)

    def _defaults(self) -> dict[str, Any]:
        width, height = self.size
        values: dict[str, Any] = {"mirror": False, "invert": False, "column_offset": 0, "row_offset": 0}
        values |= {"panel": False, "max_partials": 5, "com_wiring": 0x02 if width > 2 * height else 0x12}
        if self.controller in OLEDS and self.driver.CENTRED:
            values["column_offset"] = (self.driver.LIMITS[0] - width) // 2
        if self.controller in ST756X:
            values |= {"contrast": self.driver.USUAL_CONTRAST, "voltage_ratio": self.driver.USUAL_RATIO}
        # Of the other OLEDs it matters only that they are not at their brightest.
        if contrast := {"pcd8544": 128, "sh1106": 255}.get(self.controller):
            values["contrast"] = contrast
        return values | {"bias": 3 if self.controller == "pcd8544" else 7}


def refreshes_to_try(present: Present | None, asked: str) -> list[str]:
    """What follows an e-paper's full refresh.

    A full or fast refresh redraws everything, which would hide that an earlier one failed. So the fast one
    comes first, and none is asked for that the driver would make a full one. Partial ones are repeated as
    often as they would be in use, to bring out ghosts.
    """
    kinds = [kind for kind in ("fast", "partial") if asked in ("auto", kind)]
    if not present:
        return kinds
    kinds = [kind for kind in kinds if kind in present.refreshes()]
    room = min(present.display.get("max_partials", 0), _MOST_TRIALS)
    if "partial" in kinds:
        kinds += ["partial"] * (room - len(kinds))
    return kinds[-room:] if room else []
