"""The little that a fetching board has to remember through a loss of power."""

import json

from inkdot import network
from inkdot._port import TYPE_CHECKING

if TYPE_CHECKING:
    from typing import Any


def read() -> "dict[str, Any]":
    try:
        with open(network.NOTES_PATH) as file:
            notes: dict[str, Any] = json.load(file)
        if notes["format"] == network.FORMAT:
            return notes
    except (OSError, ValueError, KeyError, TypeError):
        pass
    return {"format": network.FORMAT}


def write(name: str, value: object) -> None:
    """Flash wears, so only news is written. A full one is no reason to show no pictures."""
    notes = read()
    if notes.get(name) != value:
        notes[name] = value
        try:
            with open(network.NOTES_PATH, "w") as file:
                json.dump(notes, file)
        except OSError:
            pass
