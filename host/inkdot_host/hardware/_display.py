"""The `[display]` table. Sizes and panel names are checked against the firmware's own drivers."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from inkdot import _build
from inkdot_host.hardware._table import Table, shown
from inkdot_host.hardware._wiring import Needs

CONTROLLERS = tuple(name.lower() for _, classes in _build.DRIVERS for name in classes.split())

_COMMON = ("controller", "width", "height", "rotate")
_METHODS = ("show", "sleep", "wake", "surface")
_FOREIGN_PINS = ("cs", "dc", "reset", "busy", "disp")

# By family: its further keys, and its wiring.
_FAMILIES = {
    "oled": (
        ("column_offset", "com_wiring"),
        Needs(buses=("i2c", "spi"), required=("cs", "dc"), optional=("reset",)),
    ),
    "epaper": (
        ("column_offset", "panel", "max_partials"),
        Needs(buses=("spi",), required=("cs", "dc", "reset", "busy")),
    ),
    "lcd": (("timer",), Needs(buses=("spi",), required=("cs",), optional=("disp",), clock=1_000_000)),
    "framebuf": (
        (
            "kind",
            "module",
            "class",
            "files",
            "arguments",
            "keywords",
            "show_arguments",
            "white",
            "black",
            *_METHODS,
        ),
        Needs(buses=("i2c", "spi"), optional=_FOREIGN_PINS, own_bus=True),
    ),
}


@dataclass(frozen=True, kw_only=True)
class Display:
    config: dict[str, Any]
    kind: str
    size: tuple[int, int]  # as the user sees it
    levels: int
    needs: Needs
    files: tuple[Path, ...]


def read_display(table: Table) -> Display:
    controller = table.choice("controller", CONTROLLERS)
    driver = _build.driver(controller)
    family = "framebuf" if controller == "framebuf" else driver.kind
    keys, needs = _FAMILIES[family]
    table.allow(_COMMON + keys)

    columns, lines = driver._LIMITS
    width, height = table.values.get("width"), table.values.get("height")
    if type(width) is type(height) is int and columns < width <= lines and 0 < height <= columns:
        raise table.error("width", f"is {width}, too wide; swap it with the height and set rotate = 90")
    width, height = table.integer("width", 1, columns), table.integer("height", 1, lines)
    rotate = table.among("rotate", (0, 90, 180, 270), 0)
    config: dict[str, Any] = {"controller": controller, "width": width, "height": height, "rotate": rotate}

    if family == "lcd" and width % 8:
        raise table.error("width", f"is {width}; give a multiple of 8")
    if "column_offset" in table:
        config["column_offset"] = table.integer("column_offset", 0, columns - width)
        if family == "epaper" and config["column_offset"] % 8:
            raise table.error("column_offset", "counts pixels, in whole bytes; give a multiple of 8")
    if "panel" in table:
        if not driver._PANELS:
            raise table.error("panel", f"means nothing to the {controller}; remove it")
        config["panel"] = table.choice("panel", driver._PANELS)
    if "com_wiring" in table:
        if controller == "sh1107":
            raise table.error("com_wiring", "means nothing to the sh1107; remove it")
        config["com_wiring"] = table.among("com_wiring", (0x02, 0x12, 0x22, 0x32))
    for key, least, most in (
        ("max_partials", 0, 1_000_000),
        ("timer", -1, 3),
        ("white", 0, 0xFFFF),
        ("black", 0, 0xFFFF),
    ):
        if key in table:
            config[key] = table.integer(key, least, most)
    if family == "framebuf":
        config |= _foreign_driver(table)

    return Display(
        config=config,
        kind=config.get("kind", driver.kind),
        size=(height, width) if rotate % 180 else (width, height),
        levels=2 if "panel" in config or width % 8 or height % 8 else driver.levels,
        needs=needs,
        files=_files(table),
    )


def _foreign_driver(table: Table) -> dict[str, Any]:
    config: dict[str, Any] = {"kind": table.choice("kind", ("oled", "epaper", "lcd"), "oled")}
    for key in ("module", "class", *(method for method in _METHODS if method in table)):
        config[key] = name = table.text(key)
        if not _is_name(name) or (key == "module" and name.endswith(".py")):
            raise table.error(key, f"is {shown(name)}; give a name as Python would write it")
    for key in ("arguments", "show_arguments"):
        if key in table:
            config[key] = [_argument(table, key, value) for value in table.items(key)]
    if "keywords" in table:
        keywords = table.table("keywords").values
        config["keywords"] = {name: _argument(table, "keywords", value) for name, value in keywords.items()}
    return config


def _argument(table: Table, key: str, value: object) -> object:
    if not isinstance(value, int | str):
        raise table.error(key, f"holds {shown(value)}; give whole numbers, true, false or text")
    return value


def check_references(table: Table, names: set[str]) -> None:
    """Each `$name` among a framebuf driver's arguments has to be the bus or a pin of the file."""
    for key in ("arguments", "keywords", "show_arguments"):
        values = table.values.get(key, ())
        for value in values.values() if isinstance(values, dict) else values:
            if not isinstance(value, str) or value[:1] != "$" or value[1:] in names:
                continue
            if not value.startswith("$driver"):
                raise table.error(key, f"holds {shown(value)}; add that under [bus] or [pins]")
            if key != "show_arguments" or not value.startswith("$driver.") or not _is_name(value[1:]):
                raise table.error(key, f"holds {shown(value)}; only show_arguments takes $driver.NAME")


def _files(table: Table) -> tuple[Path, ...]:
    for path in table.items("files"):
        if not isinstance(path, Path) or path.suffix not in (".py", ".mpy"):
            raise table.error("files", f"holds {shown(getattr(path, 'name', path))}; name .py or .mpy files")
        if not os.path.isfile(path):
            raise table.error("files", f"names {str(path)!r}, which is no file; correct the path")
    return tuple(path.absolute() for path in table.items("files"))


def _is_name(text: str) -> bool:
    return all(part.isidentifier() for part in text.split("."))
