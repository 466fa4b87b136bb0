"""One table of a TOML file, whose every complaint names the file and the key."""

from collections.abc import Collection, Container
from typing import Any

from inkdot_host.errors import BoardError


def suggestion(word: str, choices: Collection[str]) -> str:
    """The cure for a word that is none of the choices."""
    from difflib import get_close_matches

    close = get_close_matches(word, choices, n=1)
    return f"did you mean {close[0]}?" if close else f"choose from {', '.join(choices)}"


def shown(value: object) -> str:
    """A value for a one-line message, much as TOML spells it."""
    text = str(value).lower() if isinstance(value, bool) else repr(value)
    return text if len(text) <= 40 else text[:37] + "..."


class Table:
    def __init__(self, values: dict[str, Any], where: str, name: str = "") -> None:
        self.values = values
        self.where = where
        self._prefix = f"{name}." if name else ""

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def error(self, key: str, fault: str) -> BoardError:
        return BoardError(f"{self.where}: {self._prefix}{key} {fault}")

    def allow(self, keys: Collection[str]) -> None:
        for key in self.values:
            if key not in keys:
                name = key if key.isidentifier() else shown(key)
                raise BoardError(f"{self.where}: unknown key {self._prefix}{name}; {suggestion(key, keys)}")

    def table(self, key: str) -> "Table":
        values = self._typed(key, dict, f"a table, under [{self._prefix}{key}]", {})
        return Table(values, self.where, self._prefix + key)

    def items(self, key: str) -> list[Any]:
        return list(self._typed(key, list, "a list in square brackets", []))

    def text(self, key: str, default: str | None = None) -> str:
        return str(self._typed(key, str, "text in quotes", default))

    def integer(self, key: str, least: int, most: int, default: int | None = None) -> int:
        wanted = f"a whole number from {least} to {most}"
        return int(self._typed(key, int, wanted, default, range(least, most + 1)))

    def number(self, key: str, least: int, most: int) -> float:
        value = self.values.get(key)
        if isinstance(value, float) and least <= value <= most:
            return value
        return float(self._typed(key, int, f"a number from {least} to {most}", None, range(least, most + 1)))

    def boolean(self, key: str, default: bool) -> bool:
        return bool(self._typed(key, bool, "true or false", default))

    def among(self, key: str, choices: Collection[int], default: int | None = None) -> int:
        wanted = " or ".join(", ".join(map(str, choices)).rsplit(", ", 1))
        return int(self._typed(key, int, wanted, default, choices))

    def choice(self, key: str, choices: Collection[str], default: str | None = None) -> str:
        written: str = self._typed(key, str, f"one of {', '.join(choices)}, in quotes", default)
        word = written.strip().lower()
        if word not in choices:
            raise self.error(key, f"is {shown(written)}; {suggestion(word, choices)}")
        return word

    def _typed(self, key: str, kind: type, wanted: str, default: Any, valid: Container[Any] = ()) -> Any:
        value = self.values.get(key, default)
        if value is None:
            raise self.error(key, f"is missing; give {wanted}")
        if type(value) is not kind or (valid and value not in valid):
            raise self.error(key, f"is {shown(value)}; give {wanted}")
        return value
