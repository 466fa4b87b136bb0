"""Board files: which MCU, which display or printer, and how they are wired."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from inkdot.configuration import FORMAT
from inkdot.drivers import CONTROLLERS
from inkdot_host.errors import BoardError, OptionError, warn
from inkdot_host.hardware._battery import read_battery
from inkdot_host.hardware._display import check_references, display_keys, read_display
from inkdot_host.hardware._file import find_board, free_pins, read_board
from inkdot_host.hardware._wiring import MCUS, Needs, read_wiring
from inkdot_host.table import Table
from inkdot_host.target import MEDIA, Target, Tone, parse_tone, resized

_KEYS = (
    "format",
    "base",
    "description",
    "mcu",
    "link",
    "display",
    "printer",
    "bus",
    "pins",
    "battery",
    "tone",
)
_PACING_PINS = {"busy": ("busy",), "xonxoff": ("rx",)}


@dataclass(frozen=True, kw_only=True)
class Board:
    """What a board file describes."""

    name: str
    description: str
    mcu: str
    target: Target
    config: dict[str, Any]  # what the firmware needs, as `host flash` stores it
    files: tuple[Path, ...] = ()  # the user's own drivers, which belong on the board too


BoardLike = str | os.PathLike[str] | Board


def load_board(name_or_path: BoardLike, pins: Mapping[str, int] | None = None) -> Board:
    """A shipped board by name, or a TOML file. `pins` overrides some of its pins, by role."""
    if isinstance(name_or_path, Board):
        if pins:
            raise OptionError("this board is loaded already; give the pins to load_board")
        return name_or_path
    path, where = find_board(name_or_path)
    top = Table(read_board(path, where), where)
    for key in top.values:
        if any(key in display_keys(controller) for controller in CONTROLLERS):
            raise top.error(key, "is in no table; if it is the display's, put it under [display]")
    top.allow(_KEYS)
    mcu = top.choice("mcu", MCUS)
    if ("display" in top) == ("printer" in top):
        found = "both [display] and" if "display" in top else "neither [display] nor"
        raise BoardError(f"{where}: there is {found} [printer]; give one of them")

    files: tuple[Path, ...] = ()
    if "display" in top:
        display = read_display(top.table("display"))
        device, needs, files = {"display": display.config}, display.needs, display.files
        tone = Tone(gamma=MEDIA[display.kind].gamma)
        width, height = display.size
        target = Target(width=width, height=height, kind=display.kind, levels=display.levels, tone=tone)
    else:
        from inkdot_host.hardware._printers import board_profile

        profile = board_profile(top.table("printer").values, where)
        device = {"printer": {"profile": profile.name, **profile.settings}}
        required = _PACING_PINS.get(profile.settings["pacing"], ())
        needs = Needs(buses=("uart",), required=required, optional=("rx", "busy"), clock=profile.baud)
        target = profile.target
    if "tone" in top:  # It replaces the default whole, as a measured curve already includes any gamma.
        target = replace(target, tone=parse_tone(top.values["tone"], where))

    free_pins(top.values, pins or {})
    bus, wired, warnings = read_wiring(top, mcu, needs, pins or {})
    check_references(top.table("display"), {*wired, "bus"} if bus else {*wired})
    config = {"format": FORMAT, "name": path.stem, "mcu": mcu, "bus": bus, "pins": wired, **device}
    if top.values.get("battery", False) is not False:
        config["battery"] = read_battery(top.table("battery"), mcu, wired)
    config["tone"] = _tone_config(target.tone)
    warn(warnings)
    description = " ".join(top.text("description", "").split())
    return Board(name=path.stem, description=description, mcu=mcu, target=target, config=config, files=files)


def resolve_target(
    board: BoardLike | None = None, size: tuple[int | None, int | None] | None = None
) -> Target:
    """The target of a board, at another size if one is given. A side of None follows the picture."""
    return resized(Target() if board is None else load_board(board).target, size)


def _tone_config(tone: Tone) -> dict[str, Any]:
    values = {"curve": [list(point) for point in tone.curve], "dot_size": tone.dot_size}
    return {"gamma": tone.gamma} | {key: value for key, value in values.items() if value}
