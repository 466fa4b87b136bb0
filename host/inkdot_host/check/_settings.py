"""A board's current settings, with the drivers' defaults filled in."""

from collections.abc import Mapping
from typing import Any, cast

from inkdot.drivers import OLEDS, ST756X, driver_class
from inkdot_host.hardware import display_keys

_MAX_TRIALS = 5


class BoardSettings:
    def __init__(self, config: Mapping[str, Any]) -> None:
        self.bus: Mapping[str, Any] = config["bus"]
        self.printer: Mapping[str, Any] = config.get("printer", {})
        given = config.get("display", {})
        self.controller: str = given.get("controller", "")
        self.size: tuple[int, int] = given.get("width", 0), given.get("height", 0)  # as the chip sees it
        self.chip_and_size = self.controller, *self.size
        self.driver = cast(Any, driver_class(self.controller) if given else None)
        self.valid_keys = display_keys(self.controller) if given else ()
        defaults = {key: value for key, value in self._defaults().items() if key in self.valid_keys}
        self.display: dict[str, Any] = defaults | given
        panel = self.driver.find_panel(self.display["panel"] or None) if "panel" in self.valid_keys else None
        # The refreshes short of a full one that the panel has, and how many may come in a row
        self.quick_refreshes = {"fast", "partial"}.intersection(panel.refreshes if panel else ())
        if panel and not (self.driver.KEEPS_OLD or self.driver.wants_shadow(*self.size)):
            self.quick_refreshes.discard("partial")  # only a program's `assume` allows that
        self.max_partials: int = self.display["max_partials"] if self.quick_refreshes else 0

    def _defaults(self) -> dict[str, Any]:
        width, height = self.size
        values: dict[str, Any] = {"mirror": False, "invert": False, "column_offset": 0, "row_offset": 0}
        values |= {"panel": False, "max_partials": 5, "com_wiring": 0x02 if width > 2 * height else 0x12}
        if self.controller in OLEDS and self.driver.CENTRED:
            values["column_offset"] = (self.driver.LIMITS[0] - width) // 2
        if self.controller in ST756X:
            values |= {"contrast": self.driver.DEFAULT_CONTRAST, "voltage_ratio": self.driver.DEFAULT_RATIO}
        # Of the other OLEDs it matters only that they are not at their brightest.
        if contrast := {"pcd8544": 128, "sh1106": 255}.get(self.controller):
            values["contrast"] = contrast
        return values | {"bias": 3 if self.controller == "pcd8544" else 7}


def refreshes_to_try(settings: BoardSettings | None, asked: str) -> list[str]:
    """The kinds of refresh to test on e-paper, in order, after the first full one.

    A full or fast refresh redraws everything, which would hide that an earlier one failed. So the fast one
    comes first, and none is asked for that the driver would make a full one. Partial ones are repeated as
    often as they would be in use, to bring out ghosts.
    """
    kinds = [kind for kind in ("fast", "partial") if asked in ("auto", kind)]
    if not settings:
        return kinds
    kinds = [kind for kind in kinds if kind in settings.quick_refreshes]
    count = min(settings.max_partials, _MAX_TRIALS)
    if "partial" in kinds:
        kinds += ["partial"] * (count - len(kinds))
    return kinds[-count:] if count else []
