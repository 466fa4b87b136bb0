"""What is physically true of each panel, whatever a board file claims.

A board file says which chip and glass are fitted and which pins are wired. Everything that a driver can
get wrong comes from the tables here, so a wrong `column_offset` in a board file shows on the glass.

Sources: u8g2, luma.oled and micropython-lib for the OLEDs; GxEPD2, Waveshare's examples and LightInk's
experiments for e-paper.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from inkdot_host.errors import BoardError
from inkdot_host.sim.models._waveforms import BADGER_LUTS, GDEW029T5_LUTS, OLD_7IN5_LUTS, SSD1680_LUTS, Lut


@dataclass(frozen=True, kw_only=True)
class Facts:
    controller: str
    width: int
    height: int
    wired: frozenset[str] = frozenset()  # the roles of the pins that lead to the MCU
    column_offset: int = 0  # the RAM column under the left edge of the glass
    top_spi_rate: int | None = None  # None where no source confirms a limit

    # OLED
    address: int = 0x3C
    com_wiring: int = 0x12  # the parameter of command DA that suits the glass
    pump_fed: bool = False  # dark unless the chip makes its own panel voltage
    needs_reset: bool = False  # deaf until its reset pin has been pulsed
    stale_registers: bool = False  # starts as an earlier program left it, not with reset values

    # E-paper
    panel: str = "generic"
    waveforms: frozenset[str] = frozenset({"full", "fast", "partial"})  # those held on the chip
    luts: tuple[Lut, ...] = ()  # the tables that were made for this glass
    unused_sources: int = 0  # SSD1680: columns left of the glass, unless command 21 skips them
    temperature: int = 23
    # Chips of one name differ in these, or the sources do. A driver should work with every value.
    ram_after_refresh: Literal["swap", "copy", "nothing"] = "nothing"
    ram_after_reset: Literal["kept", "white", "unknown"] = "kept"
    registers_survive_reset: bool = False


_Row = dict[str, Any]

# LightInk saw the swap and the surviving registers on a real SSD1681. Its RAM turned white at a
# software reset where the datasheet says that it is kept, so neither can be relied on.
_SSD16XX: _Row = {"ram_after_refresh": "swap", "ram_after_reset": "unknown", "registers_survive_reset": True}

_CHIPS: dict[str, _Row] = {
    "ssd1306": {"top_spi_rate": 10_000_000, "pump_fed": True},
    "sh1106": {"pump_fed": True},
    "ssd1680": {**_SSD16XX, "top_spi_rate": 20_000_000},
    "ssd1681": _SSD16XX,
    "ssd1683": _SSD16XX,
    "uc8151": {"waveforms": frozenset({"full"}), "ram_after_refresh": "copy"},
    "uc8179": {"waveforms": frozenset({"full", "fast", "partial", "grey"}), "top_spi_rate": 10_000_000},
    "sharp": {"top_spi_rate": 2_000_000},
}

_GLASSES: dict[tuple[str, int, int], _Row] = {
    ("ssd1306", 128, 64): {},
    ("ssd1306", 128, 32): {"com_wiring": 0x02},
    ("ssd1306", 64, 48): {"column_offset": 32},
    ("ssd1306", 72, 40): {"column_offset": 28},
    ("ssd1309", 128, 64): {},
    ("sh1106", 128, 64): {"column_offset": 2},
    ("sh1107", 64, 128): {},
    ("sh1107", 128, 128): {},
    ("ssd1680", 128, 296): {"unused_sources": 8},
}
_OLEDS = ("ssd1306", "ssd1309", "sh1106", "sh1107")

_PARTIAL_BY_LUT: _Row = {"waveforms": frozenset({"full", "fast"}), "luts": SSD1680_LUTS}
_PANELS: dict[tuple[str, str], _Row] = {
    ("ssd1680", "waveshare-2.9-v2"): _PARTIAL_BY_LUT,
    ("ssd1680", "depg0213bn"): _PARTIAL_BY_LUT,
    ("uc8151", "badger2040"): {"luts": BADGER_LUTS},
    ("uc8151", "gdew029t5"): {"luts": GDEW029T5_LUTS},
    ("uc8179", "waveshare-7.5-v2-old"): {"waveforms": frozenset({"full"}), "luts": OLD_7IN5_LUTS},
}

# What these products have fitted, even if their board file forgets to say so.
_FITTED_PANELS = {
    "pico-epaper-2.9": "waveshare-2.9-v2",
    "lilygo-t5-2.13": "depg0213bn",
    "badger2040": "badger2040",
}
_FITTED_PINS = {"heltec-wifi-kit-v3": ("reset",)}


def facts_for(config: Mapping[str, Any], overrides: Mapping[str, Any]) -> Facts:
    display, name = config["display"], config.get("name", "")
    controller, width, height = display["controller"], display["width"], display["height"]
    wired = frozenset((*config.get("pins", ()), *_FITTED_PINS.get(name, ())))
    found: _Row = {"wired": wired, "needs_reset": "reset" in wired and controller in _OLEDS}
    if config.get("bus", {}).get("address") == 0x3D:  # a strap on the module, with only two positions
        found["address"] = 0x3D
    found |= _CHIPS.get(controller, {})

    glass = (controller, width, height)
    if controller in _OLEDS and glass not in _GLASSES and "column_offset" not in overrides:
        sizes = ", ".join(f"{w}x{h}" for chip, w, h in _GLASSES if chip == controller)
        raise BoardError(
            f"the simulator does not know how a {width}x{height} glass is wired to the {controller}; "
            f"use a real board, or one of: {sizes}"
        )
    found |= _GLASSES.get(glass, {})

    fitted = _FITTED_PANELS.get(name, "")
    panel = overrides.get("panel") or display.get("panel")
    if not panel and (controller, fitted) in _PANELS:
        panel = fitted
    if panel and panel != "generic":
        if (controller, panel) not in _PANELS:
            raise BoardError(f"the simulator knows no panel {panel!r} for the {controller}; use a real board")
        found |= {"panel": panel, **_PANELS[controller, panel]}
    return Facts(controller=controller, width=width, height=height, **{**found, **overrides})
