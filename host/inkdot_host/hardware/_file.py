"""Finding a board file, and reading it together with the boards that it is based on."""

import contextlib
import os
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from inkdot.configuration import FORMAT
from inkdot_host.errors import BoardError, FileError
from inkdot_host.files import read_text
from inkdot_host.table import Table, shown

_PACKAGE = Path(__file__).resolve().parents[1]
_IN_WHEEL = _PACKAGE / "_board_files"
_SHIPPED = _IN_WHEEL if _IN_WHEEL.is_dir() else _PACKAGE.parents[1] / "boards"

_MOST_BYTES = 1 << 20
# What web pages, word processors and DOS editors make of spaces, quotes and the end of a file.
_PASTED = str.maketrans("\u00a0\u201c\u201d\u2018\u2019", " \"\"''", "\u200b\x1a")
_SECTIONS = ("display", "printer", "bus", "pins", "battery", "tone")
_MOST_SUGGESTIONS = 6
_SIZE_KEYS = ("width", "height", "rotate")


def board_names() -> list[str]:
    """The names of the shipped boards."""
    return sorted(path.stem for path in _SHIPPED.glob("*.toml"))


def find_board(name_or_path: str | os.PathLike[str], folder: Path | None = None) -> tuple[Path, str]:
    """The file, and what messages call it. A shipped name wins over a file with no suffix."""
    written = os.fspath(name_or_path)
    name = written.strip().lower()
    if isinstance(name_or_path, str) and name in board_names():
        return _SHIPPED / f"{name}.toml", f"{name}.toml"
    path = Path(folder or "", os.path.expanduser(written))
    is_path = name.endswith(".toml") or os.path.basename(written) != written
    if not is_path and not os.path.isfile(path):
        raise BoardError(f"there is no board {shown(written)}; {_cure(name)}")
    return path, str(path) if str(path).isprintable() else repr(str(path))


def _cure(name: str) -> str:
    """The shipped boards that a name may mean. One of another maker or size would only look like a match."""
    from difflib import get_close_matches

    def is_known(word: str, known: list[str]) -> bool:
        if word[0].isdigit():  # Of a part's number two digits may be swapped, but a size has to be exact.
            return word in known or (word.isdigit() and len(word) > 3 and sorted(word) in map(sorted, known))
        # Short words, such as the letter of a variant, have to be exact too.
        is_like = len(word) > 3 and get_close_matches(word, known, cutoff=0.75)
        return word in known or bool(is_like)

    words, matches = _words(name), []
    for board in board_names():
        known = _words(f"{board} {_parse(_SHIPPED / f'{board}.toml', board).get('description', '')}")
        if words and all(is_known(word, known) for word in words):
            matches.append(board)
    if 0 < len(matches) <= _MOST_SUGGESTIONS:
        return f"did you mean {' or '.join(matches)}? `host boards` lists them all"
    return (
        "choose one from `host boards`, or write your own: a .toml file that starts with "
        'base = "NAME" of the nearest, and changes its [display] and [pins] (see docs/boards.md)'
    )


def _words(text: str) -> list[str]:
    """A name's words and numbers, with `2in13` and `2.13in` as 2.13, and `e-paper` as one word."""
    text = re.sub(r"(?<=\d)(?:in|,)(?=\d)", ".", re.sub(r"\be-?(paper|ink)", "epaper", text.lower()))
    return [word for word in re.findall(r"[a-z]+|\d+(?:\.\d+)?", text) if word not in ("in", "inch")]


def read_board(path: Path, where: str, derived: tuple[str, ...] = ()) -> dict[str, Any]:
    """The file's values over those of its base, with the keys in lower case."""
    values = _parse(path, where)
    top = Table(values, where)
    version = values.get("format")
    if isinstance(version, int) and version > FORMAT:
        raise top.error("format", f"is {shown(version)}, but this inkdot reads {FORMAT}; update inkdot")
    top.among("format", range(1, FORMAT + 1), FORMAT)
    display = top.table("display")
    if "files" in display:  # relative to the file that names them, which may be another's base
        names = display.items("files")
        display.values["files"] = [path.parent / name if isinstance(name, str) else name for name in names]
    if "base" not in top:
        return values

    name = top.text("base")
    try:
        base, base_where = find_board(name, path.parent)
    except BoardError as error:
        raise top.error("base", f"is wrong: {error}") from None
    chain = (*derived, os.path.realpath(path))
    if not os.path.isfile(base):
        raise top.error("base", f"is {base_where}, which is no file; correct the path")
    if os.path.realpath(base) in chain:
        raise top.error("base", f"leads back to {base_where}; base it on another board")
    return _merge(read_board(base, base_where, chain), values)


def _parse(path: Path, where: str) -> dict[str, Any]:
    try:
        if os.path.isfile(path) and path.stat().st_size > _MOST_BYTES:
            raise BoardError(f"{where}: too large for a board file; give a .toml file")
        values = _from_toml(read_text(path), where)
    except FileError as error:
        raise BoardError(str(error).replace(str(path), where)) from None
    if not values:
        raise BoardError(f'{where}: the file is empty; start it with base = "pico-ssd1306" or another board')
    values = _lower_keys(values, where, "")
    for name in _SECTIONS:
        if name in values and (name, values[name]) != ("battery", False):
            values[name] = _lower_keys(Table(values, where).table(name).values, where, f"{name}.")
            for inner in _SECTIONS:
                if isinstance(values[name].get(inner), dict):
                    raise BoardError(
                        f"{where}: a line that starts with `{inner}.` is under [{name}]; "
                        "move it above the first heading in square brackets"
                    )
    return values


def _from_toml(text: str, where: str) -> dict[str, Any]:
    with contextlib.suppress(ValueError, RecursionError):
        return tomllib.loads(text)
    try:
        return tomllib.loads(text.translate(_PASTED))
    except (ValueError, RecursionError) as error:
        place = re.search(r"at line (\d+)", str(error))
        line = shown(text.split("\n")[int(place[1]) - 1].strip()) if place else "the file"
        raise BoardError(f"{where}: not valid TOML: {error}; correct {line}") from None


def _lower_keys(values: dict[str, Any], where: str, prefix: str) -> dict[str, Any]:
    lowered: dict[str, Any] = {}
    for key, value in values.items():
        if key.lower() in lowered:
            raise BoardError(f"{where}: {shown(prefix + key)} is there in two letter cases; keep one")
        lowered[key.lower()] = value
    return lowered


def free_pins(values: dict[str, Any], claims: Mapping[str, Any]) -> None:
    """Drop a board's button or battery if its pin is claimed for another use. A display needs neither."""
    claimed = [pin for role, pin in claims.items() if role.strip().lower() != "wake" and pin is not False]
    if values.get("pins", {}).get("wake") in claimed:
        del values["pins"]["wake"]
    if any((values.get("battery") or {}).get(key) in claimed for key in ("pin", "enable")):
        del values["battery"]


def _merge(base: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    """What the base says of a part is dropped when the file swaps that part for another."""

    def swaps(section: str, key: str) -> bool:
        before = str(base.get(section, {}).get(key)).lower()
        return str(own.get(section, {}).get(key, before)).lower() != before

    if swaps("display", "controller"):
        base["display"] = {key: value for key, value in base.get("display", {}).items() if key in _SIZE_KEYS}
    if swaps("bus", "type"):
        base["bus"] = base["pins"] = {}
    free_pins(base, own.get("pins", {}))
    if str(own.get("mcu", base.get("mcu"))).lower() != str(base.get("mcu")).lower():
        base.get("pins", {}).pop("wake", None)
        base.pop("battery", None)
    if "mcu" in own:
        base.get("bus", {}).pop("id", None)
        base.pop("link", None)
    for mine, other in (("display", "printer"), ("printer", "display")):
        if mine in own:
            base.pop(other, None)
    merged = base | own
    for section in ("display", "printer", "bus", "pins", "battery"):
        if isinstance(base.get(section), dict) and isinstance(own.get(section), dict):
            kept = base[section] | own[section]
            # TOML has no null, so `false` takes away what the base gave. Printers have switches.
            merged[section] = {k: v for k, v in kept.items() if v is not False or section == "printer"}
    return merged
