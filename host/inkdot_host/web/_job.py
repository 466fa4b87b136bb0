"""What a request of the page asks for, checked; and the commands that ask for the same."""

import os
import re
import shlex
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any, TypeVar
from unicodedata import category

from PIL import Image

from inkdot_host.errors import OptionError
from inkdot_host.export import BYTE_FORMATS, FORMATS, LAYOUTS, LIBRARIES, Encoding, encode_with_warnings
from inkdot_host.inks import device_inks, even_greys
from inkdot_host.limits import Size
from inkdot_host.options import Inline, Options, flag_of
from inkdot_host.picture import CachedSource, is_document
from inkdot_host.target import Target
from inkdot_host.web._menu import CUSTOM_METHODS, OFFERED, Hardware, Menu

_Choice = TypeVar("_Choice")
_LONGEST_SIDE = 4000
_LONGEST_VALUE = 4000
_LONGEST_STEM = 60  # characters, of up to 4 bytes; a file's name may have 255 bytes
_ROWS = re.compile(r"(?!\s*[./]*/)[-+0-9\s.,;:*/\[\]{}]+")


@dataclass(frozen=True)
class Job:
    source: CachedSource
    hardware: Hardware
    typed: dict[str, str | bool]  # the options, as they would be on a command line
    options: Options
    format: str
    layout: str
    library: str | None
    name: str  # of the file and its identifiers, if the user gave one
    port: str
    together: tuple[CachedSource, ...]  # the files of a download
    all_pages: bool

    @property
    def is_set(self) -> bool:
        return self.all_pages or len(self.together) > 1

    @property
    def is_folder(self) -> bool:
        """Whether each picture needs a file of its own."""
        return self.is_set and self.format not in BYTE_FORMATS

    @property
    def encoding(self) -> Encoding:
        return Encoding(self.format, self.layout, self.library, self.options.levels, self.hardware.target.ink)

    @property
    def stem(self) -> str:
        """The file's name without its suffix, from which the identifiers of generated code are made."""
        page = f"-p{self.options.page}" if self.options.page and not self.is_set else ""
        own = _safe_stem(self.name.removesuffix(f".{self.format}"))
        if len(self.together) > 1:
            return own or "pictures"
        return own or f"{_safe_stem(PurePath(self.source.name).stem) or 'picture'}{page}-dots"

    @property
    def file_name(self) -> str:
        return f"{self.stem}.{self.format}"

    def encode(self, dots: Image.Image) -> tuple[bytes, list[str]]:
        """The file, and warnings about it."""
        return encode_with_warnings(dots, self.encoding, self.stem)

    def check_file(self) -> list[str]:
        """Refuse a file that the command could not write, with no need of the dots. Returns its warnings."""
        if os.path.abspath(self.file_name).casefold() == os.path.abspath(self.source.name).casefold():
            raise OptionError(f"--name {self.stem}: {self.file_name} is the picture itself; give another")
        inks = even_greys(self.options.levels)
        each_ink = Image.frombytes("L", (inks.levels, 1), bytes(inks.greys))
        _, warnings = self.encode(each_ink)
        return [] if self.is_set else warnings  # whose identifiers are those of its pictures

    def commands(self, program: Sequence[str]) -> dict[str, str]:
        """The command lines that do the same. `convert` needs a board or a size, and `send` a device."""
        flag = self.hardware.flag
        shown = self._words([self.source], self.typed)
        is_paper = self.hardware.target.medium.is_paper
        if is_paper and not self.options.page and is_document(self.source.getvalue()):
            shown += ["--page", "1"]  # the one that is shown; paper would get them all
        written = shown
        if self.is_set:
            typed = {option: value for option, value in self.typed.items() if option != "page"}
            written = self._words(self.together, typed | ({"page": "all"} if self.all_pages else {}))
        convert = _quoted(*program, "convert", *written, *self._output_words())
        send = _quoted(*program, "print" if flag == "printer" else "send", *shown, "--port", self.port)
        return {
            "convert": convert if flag in ("board", "size") else "",
            "send": "" if flag == "size" else send,
        }

    def _words(self, sources: Sequence[CachedSource], typed: Mapping[str, str | bool]) -> list[str]:
        flag = self.hardware.flag
        words = [
            *(os.path.join(".", each.name) if each.name.startswith("-") else each.name for each in sources),
            *((flag_of(flag), self.hardware.value) if flag != "port" else ()),
            *(("--label", self.hardware.label) if self.hardware.label else ()),
        ]
        for option, value in typed.items():
            words += [flag_of(option)] if value is True else [flag_of(option), str(value)]
        return words

    def _output_words(self) -> list[str]:
        return [
            *(() if self.layout == LAYOUTS[0] else ("--layout", self.layout)),
            *(("--library", self.library) if self.library else ()),
            *(("--format", self.format, "-o", f"{self.stem}/") if self.is_folder else ("-o", self.file_name)),
        ]


def read_job(
    asked: Any,
    sources: Mapping[str, CachedSource],
    together: Callable[[CachedSource], Mapping[str, CachedSource]],
    menu: Menu,
) -> Job:
    if not isinstance(asked, dict) or not isinstance(given := asked.get("options", {}), dict):
        raise OptionError("this is no request of the preview page; load the page again")
    source = pick(sources, asked.get("source"), "that picture is no longer held; drop it here again")
    if "size" in asked:
        hardware = _size(asked["size"])
    else:
        hardware = pick(
            menu.hardware, asked.get("hardware"), "no such board or printer; choose from the list"
        )
    if "label" in asked:
        hardware = _labelled(hardware, asked["label"])
    typed = {name: _typed(name, value) for name, value in given.items()}
    options = Options(**{name: _parsed(name, value) for name, value in typed.items()})
    if not hardware.target.medium.has_any_levels:
        device_inks(options.levels, hardware.target.inks)
    format, layout = asked.get("format", FORMATS[0]), asked.get("layout", LAYOUTS[0])
    library = asked.get("library")
    if format not in FORMATS or layout not in LAYOUTS or library not in (None, *LIBRARIES):
        raise OptionError("no such format or layout; choose from the lists")
    if not isinstance(name := asked.get("name", ""), str):
        raise OptionError("--name cannot have that value; load the page again")
    port = pick(menu.ports, asked.get("port", "sim"), "no such port; choose from the list")
    if hardware.flag not in (*port["serves"], "size"):
        raise OptionError(f"{port['port']} is not for a {hardware.flag}; choose another port")
    files, all_pages = tuple(together(source).values()), asked.get("allPages") is True
    return Job(
        source, hardware, typed, options, format, layout, library, name, port["port"], files, all_pages
    )


def pick(choices: Mapping[str, _Choice], key: object, refusal: str) -> _Choice:
    if not isinstance(key, str) or (choice := choices.get(key)) is None:
        raise OptionError(refusal)
    return choice


def check_sides(size: Size) -> None:
    """Refuse a size whose empty side has followed the picture too far."""
    if max(size) > _LONGEST_SIDE:
        raise OptionError(
            f"the result would be {size[0]}x{size[1]}, over the page's limit of {_LONGEST_SIDE} dots a side; "
            "give both sides, or a smaller one"
        )


def _size(sides: Any) -> Hardware:
    if not (
        isinstance(sides, list)
        and len(sides) == 2
        and any(sides)
        and all(side is None or (type(side) is int and 0 < side <= _LONGEST_SIDE) for side in sides)
    ):
        raise OptionError(f"give a width, a height or both, as whole numbers from 1 to {_LONGEST_SIDE}")
    width, height = sides
    return Hardware("size", f"{width or ''}x{height or ''}", "", Target(width=width, height=height))


def _labelled(hardware: Hardware, label: object) -> Hardware:
    if not (hardware.takes_label and isinstance(label, str) and len(label) <= _LONGEST_VALUE):
        raise OptionError("--label is a size for a label printer; load the page again")
    return hardware.with_label(label)


def _typed(name: str, value: object) -> str | bool:
    option = pick(OFFERED, name, "no such option; load the page again")
    if option.kind is bool and value is True:
        return True
    if option.kind is bool or not isinstance(value, str) or not 0 < len(value) <= _LONGEST_VALUE:
        raise OptionError(f"{flag_of(name)} cannot have that value; load the page again")
    if name not in CUSTOM_METHODS:
        return " ".join(value.split())
    if not _ROWS.fullmatch(value):
        raise OptionError(f"{flag_of(name)}: give the numbers themselves, as the page reads no files")
    # Even a number can be the name of a file.
    return Inline(value)


def _parsed(name: str, typed: str | bool) -> Any:
    option = OFFERED[name]
    return option.check(name, option.parse(name, typed))


def _safe_stem(text: str) -> str:
    # Accents and vowel signs may be characters of their own, which `\w` would drop.
    kept = (c if category(c)[0] in "LMN" or c in "_.-" else " " for c in text)
    return "-".join("".join(kept).split()).strip("-.")[:_LONGEST_STEM]


def _quoted(*words: str) -> str:
    if os.name != "nt":
        return shlex.join(words)
    line = " ".join(map(_for_powershell, words))
    return f"& {line}" if line.startswith("'") else line  # or the program's name would be mere text


def _for_powershell(word: str) -> str:
    """The word, quoted for PowerShell, which takes curly quotes for straight ones."""
    plain = re.fullmatch(r"--?[a-z][a-z-]*|\w[\w./:\\-]*", word)
    return word if plain else "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", word) + "'"
