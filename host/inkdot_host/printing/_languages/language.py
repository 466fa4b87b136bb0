"""What a language gives the sender, and what the encoders share."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import TYPE_CHECKING, Any, NamedTuple

from inkdot_host.errors import PictureError
from inkdot_host.hardware import LONGEST_LABEL

if TYPE_CHECKING:
    from PIL import Image

Settings = Mapping[str, Any]
LINE_ROWS = 32  # of `feed`: 4 mm


class Step(NamedTuple):
    """Whole commands. A job may pause, or stop for good, after any step."""

    data: bytes
    rows: int = 0  # of paper
    closing: bytes = b""  # what leaves the printer ready, if the job stops here


class Fault(Enum):
    """Each as its cause and its cure. Of several, the first is reported."""

    LID = "the printer's lid is open; shut it"
    PAPER = "the printer is out of paper; load a roll"
    JAM = "the printer's paper is jammed; free it"
    RIBBON = "the printer is out of ribbon; load one, or set it to direct thermal"
    PAUSED = "the printer is paused; press its pause or feed button"
    OTHER = "the printer reports a fault; check its paper, lid and lights"
    HEAT = "the printer is too hot; let it cool"


@dataclass
class Status:
    """What the printer has said."""

    faults: set[Fault] = field(default_factory=set)
    low_battery: bool = False
    lid_in_doubt: bool = False  # by a code that some sources take for open
    full: bool = False  # it has asked for a pause
    busy: bool = False  # it has more to print
    unfinished: bytes = b""  # what ends a job that it holds half of


@dataclass(frozen=True, kw_only=True)
class Language:
    job: Callable[["Image.Image", Settings], Iterator[Step]]
    question: bytes = b""  # asks for the status
    reply: re.Pattern[bytes] | None = None
    hear: Callable[[re.Match[bytes], Status], None] | None = None
    announces_end: bool = False  # if it reports that at all, it does so unasked
    always_answers: bool = False  # so silence suggests another kind of printer
    keeps_jobs: bool = False  # through a fault, and prints them afterwards
    xonxoff: bool = False  # on a serial port


def bands(dots: "Image.Image", height: int, packing: str = "1;I") -> Iterator[tuple[int, int, bytes]]:
    """Each band's top, height and bytes. `packing` is Pillow's raw mode: by default, 1 is black."""
    data, stride = dots.tobytes("raw", packing), row_bytes(dots)
    for top in range(0, dots.height, height):
        rows = min(height, dots.height - top)
        yield top, rows, data[top * stride : (top + rows) * stride]


def row_bytes(dots: "Image.Image") -> int:
    return (dots.width + 7) // 8


def flagged(bits: int, faults: Mapping[int, Fault]) -> set[Fault]:
    return {fault for bit, fault in faults.items() if bits & bit}


def check_label(dots: "Image.Image") -> None:
    if dots.height > LONGEST_LABEL:
        raise PictureError(
            f"the label would be {dots.height} dots long, over the limit of {LONGEST_LABEL}; "
            "try --label, --crop or --rotate 90"
        )
