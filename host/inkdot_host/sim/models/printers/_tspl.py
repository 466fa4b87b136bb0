"""A TSPL label printer of 203 dpi, as TiMini-Print, phomymo and labeljetty drive it."""

from fractions import Fraction

from PIL import Image, ImageOps

from inkdot_host.sim.models.printers._labels import LabelModel
from inkdot_host.sim.models.printers._model import Reading

_STATUS_REQUEST = b"\x1b!?"
_HEAD_OPEN, _NO_PAPER, _PRINTING, _OTHER_FAULT = 0x01, 0x04, 0x20, 0x80
_DOTS_PER = {None: 203, "mm": 8, "dot": 1}
_LENGTH = r"(\d+(?:\.\d+)?)(?: (mm|dot))?"
_TWO_LENGTHS = f"{_LENGTH}, ?{_LENGTH}"
_LONGEST = 100 * 203
# Commands that change no dot with these parameters
_HARMLESS = {"SET": "RIBBON OFF|TEAR ON|TEAR OFF", "REFERENCE": "0, ?0", "END": ""}


class Tspl(LabelModel):
    _picture: Image.Image | None = None  # it outlasts PRINT, and only CLS clears it
    _mirrored = False

    def _command(self) -> Reading[None]:
        if self._unread.startswith(_STATUS_REQUEST[:1]):
            if (request := (yield from self._take(3))) != _STATUS_REQUEST:
                self._reject(f"{request.hex(' ').upper()} is not a command")
            self._status()
            return
        name = (yield from self._take_until(rb"[^A-Z]")).decode()
        if name == "BITMAP":
            yield from self._bitmap()
            text = ""
        else:
            text = (yield from self._take_until(rb"[\r\n]")).decode("latin-1")
        if not self._unread.startswith(b"\n") and (yield from self._take(2)) == b"\r\n":
            self._obey(name, text)
        else:
            self._reject(f"{name} does not end in CR LF")

    def _obey(self, name: str, text: str) -> None:
        if text[:1].strip():
            self._reject(f"{(name + text)[:40]!r} is not a command")
        text = text.strip()
        if name == "SIZE":
            width, length = self._lengths(name, text)
            self.settings["width"] = self._number("SIZE's width in dots", width, 1, self.facts.width)
            self.settings["length"] = self._number("SIZE's length in dots", length, 1, _LONGEST)
            self._picture = None
        elif name in ("GAP", "BLINE"):
            self.settings["gap"] = self._number(f"{name} in dots", self._lengths(name, text)[0], 0, 203)
        elif name == "DIRECTION":  # which end of the label comes out first
            direction, mirror = self._parameters(name, text, "([01])(?:,([01]))?")
            self.settings["direction"], self._mirrored = int(direction), mirror == "1"
        elif name == "DENSITY":
            self.settings["darkness"] = self._number(name, text, 0, 15)
        elif name == "SPEED":
            self.settings["speed"] = self._number(name, text, 1, 10)
        elif name == "CLS":
            self._picture, self._in_job = self._blank(name), False
        elif name == "FORMFEED":
            self._print_label(self._blank(name), 1)
        elif name == "PRINT":
            sets, copies = self._parameters(name, text, r"([1-9]\d*)(?:, ?([1-9]\d*))?")
            label = self._cleared(name).copy()
            self._print_label(
                ImageOps.mirror(label) if self._mirrored else label, int(sets) * int(copies or 1)
            )
            self._in_job = False
        elif name in _HARMLESS:
            self._parameters(name, text, _HARMLESS[name])
        elif name not in ("BITMAP", ""):
            self._reject(f"{name!r} is not a command that prints pictures")
        elif text:
            self._reject(f"{text[:40]!r} is not a command")

    def _lengths(self, name: str, text: str) -> list[int]:
        first, unit, second, second_unit = self._parameters(name, text, _TWO_LENGTHS)
        return [int(Fraction(first) * _DOTS_PER[unit]), int(Fraction(second) * _DOTS_PER[second_unit])]

    def _blank(self, name: str) -> Image.Image:
        if "width" not in self.settings:
            self._reject(f"{name} came before SIZE")
        return Image.new("1", (int(self.settings["width"]), int(self.settings["length"])), 255)

    def _cleared(self, name: str) -> Image.Image:
        if self._picture is None:
            self._reject(f"{name} came before the CLS that must follow SIZE")
        return self._picture

    def _bitmap(self) -> Reading[None]:
        label = self._cleared("BITMAP")
        numbers: list[int] = []
        for least, most in ((0, _LONGEST), (0, _LONGEST), (1, self._stride), (1, _LONGEST), (0, 1)):
            text = (yield from self._take_until(rb"[^ \d]")).decode().strip()
            if (yield from self._take(1)) != b",":
                self._reject("BITMAP needs x, y, bytes a row, rows and a mode, each with a comma after it")
            numbers.append(self._number(f"parameter {len(numbers) + 1} of BITMAP", text, least, most))
        x, y, stride, rows, mode = numbers
        data = yield from self._take(stride * rows)
        picture = Image.frombytes(
            "1", (8 * stride, rows), data, "raw", "1" if self.facts.zero_is_black else "1;I"
        )
        self._draw(label, picture, x, y, cover=mode == 0)
        self._in_job = True

    def _status(self) -> None:
        facts = self.facts
        faults = _HEAD_OPEN * facts.lid_open | _NO_PAPER * self._out_of_paper | _OTHER_FAULT * facts.too_hot
        self._say(bytes([faults or _PRINTING * (not self.idle)]))
