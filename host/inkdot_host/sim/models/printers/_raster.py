"""Pocket printers that wrap ESC/POS's GS v 0 in commands of their own.

The Phomemo follows vivier/phomemo-tools, transcriptionstream/phomymo and Dejniel/TiMini-Print, and the
Peripage bitrate16/peripage-python.
"""

from abc import abstractmethod
from collections.abc import Mapping
from typing import ClassVar

from inkdot_host.sim.models.printers._model import Model, Reading

_RASTER = "1D 76 30 00"
_FEED_ROWS = "1B 4A"
_MOST_ROWS = 255


class _Raster(Model):
    _COMMANDS: ClassVar[Mapping[str, int]]  # how each starts: the number of its parameters
    _RESET: ClassVar[str]
    _was_reset = False
    _printed = False  # since the last feed

    @abstractmethod
    def _obey(self, command: str, parameters: bytes) -> None: ...

    def _command(self) -> Reading[None]:
        command = ""
        while command not in self._COMMANDS:
            command = f"{command} {(yield from self._take(1))[0]:02X}".lstrip()
            if not any(known.startswith(command) for known in self._COMMANDS):
                self._reject(f"no source shows {command} in use, and an unknown command can ruin a printer")
        parameters = yield from self._take(self._COMMANDS[command])
        if command == _RASTER:
            yield from self._rows_of_dots(
                *(int.from_bytes(parameters[at : at + 2], "little") for at in (0, 2))
            )
        elif command == self._RESET:
            self._was_reset = True
        else:
            self._obey(command, parameters)

    def _rows_of_dots(self, stride: int, rows: int) -> Reading[None]:
        if not self._was_reset:
            self._reject(f"a picture came before {self._RESET}")
        if stride != self._stride or not 1 <= rows <= _MOST_ROWS:
            self._reject(
                f"GS v 0 takes {self._stride} bytes by 1 to {_MOST_ROWS} rows, not {stride} by {rows}"
            )
        for _ in range(rows):
            row = yield from self._take(stride)
            if self.facts.trips_on_line_feed and b"\n" in row:
                self._reject("a byte 0A among the dots was taken for a line feed")
            self._print(row)
        self._printed = True

    def _set_darkness(self, value: int, least: int, most: int) -> None:
        if not least <= value <= most:
            self._reject(f"its darkness is {least} to {most}, not {value}")
        self.settings["darkness"] = value


class Phomemo(_Raster):
    _RESET = "1B 40"
    _COMMANDS: ClassVar[Mapping[str, int]] = {
        **dict.fromkeys((_RESET, "10 FF FE 01", "1B 61 00", "1B 61 01", "1B 61 02"), 0),
        **dict.fromkeys((f"1F 11 {request}" for request in ("07", "08", "09", "0E", "11", "12")), 0),
        **dict.fromkeys(("1F 11 02", "1B 64", _FEED_ROWS), 1),
        "1B 37": 3,
        _RASTER: 4,
    }
    _LINE = 34  # rows: ESC/POS's sixth of an inch
    _told: tuple[bytes, ...] | None = None

    def _obey(self, command: str, parameters: bytes) -> None:
        _, lid, paper = self._state()
        answers = {
            "1F 11 07": b"\x1a\x07\x01\x00\x00",
            "1F 11 08": b"\x1a\x04\xa2" if self.facts.low_battery else b"\x1a\x04\x5a",
            "1F 11 09": b"\x1a\x08Q001E0000000000",
            "1F 11 0E": b"\x1a\x09\x0c",
            "1F 11 11": paper,
            "1F 11 12": lid,
        }
        if command in answers:
            self._say(answers[command])
        elif command == "1F 11 02":
            self._set_darkness(parameters[0], 1, 4)
        elif command in (_FEED_ROWS, "1B 64"):
            self._feed(parameters[0] * (1 if command == _FEED_ROWS else self._LINE))
            if self._printed:
                self._queue(0, lambda: self._say(b"\x1a\x0f\x0c"))
            self._printed = False

    def _state(self) -> tuple[bytes, bytes, bytes]:
        """The messages about heat, lid and paper."""
        return (
            b"\x1a\x03\xa9" if self.facts.too_hot else b"\x1a\x03\xa8",
            bytes([0x1A, 0x05, self.facts.lid_codes[self.facts.lid_open]]),
            b"\x1a\x06\x88" if self._out_of_paper else b"\x1a\x06\x89",
        )

    def _volunteer(self) -> None:
        state = self._state()
        for before, now in zip(self._told or state, state, strict=True):
            if now != before:
                self._say(now)
        self._told = state


class Peripage(_Raster):
    _RESET = "10 FF FE 01" + " 00" * 12
    _TEXTS: ClassVar[Mapping[str, bytes]] = {
        "10 FF 30 11": b"PeriPage+0000",
        "10 FF 20 F1": b"V2.11_203dpi",
        "10 FF 20 F2": b"A6000000000000",
    }
    _COMMANDS: ClassVar[Mapping[str, int]] = {
        **dict.fromkeys((_RESET, "10 FF 50 F1", *_TEXTS), 0),
        **dict.fromkeys(("10 FF 10 00", _FEED_ROWS), 1),
        _RASTER: 4,
    }

    def _obey(self, command: str, parameters: bytes) -> None:
        if command in self._TEXTS:
            self._say(self._TEXTS[command])
        elif command == "10 FF 50 F1":
            self._say(bytes([0, 5 if self.facts.low_battery else 90]))
        elif command == _FEED_ROWS:
            self._feed(parameters[0])
        else:
            self._set_darkness(parameters[0], 0, 2)
