"""What passes between the host and the child process in which a program runs. Times are in seconds."""

import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import NamedTuple, Self

from PIL import Image

from inkdot_host.hardware import Board
from inkdot_host.watching import Version

Channel = int | str  # of the ADC: a GPIO, or "temperature"

# To the child


class Press(NamedTuple):
    gpio: int
    down: bool


class Turn(NamedTuple):
    """Clicks of a rotary encoder; clockwise, if above 0."""

    a: int
    b: int
    clicks: int


class SetVolts(NamedTuple):
    channel: Channel
    volts: float


Order = Press | Turn | SetVolts


@dataclass(frozen=True, kw_only=True)
class Job:
    program: Path
    board: Board
    named_pins: bool  # the user has said where the display is wired
    start: datetime  # of the board's real-time clock
    seconds: float | None = None  # None runs in real time, until the process is ended
    script: Sequence[tuple[float, Order]] = ()


# From the child


@dataclass(frozen=True)
class Frame:
    """What the display showed from `seconds` after the start."""

    seconds: float
    _packed: tuple[str, tuple[int, int], bytes] = field(repr=False)  # an hour of a game has 100,000 frames

    @classmethod
    def of(cls, picture: Image.Image, seconds: float) -> Self:
        return cls(seconds, (picture.mode, picture.size, zlib.compress(picture.tobytes(), 1)))

    @property
    def picture(self) -> Image.Image:
        mode, size, data = self._packed
        return Image.frombytes(mode, size, zlib.decompress(data))


class Output(NamedTuple):
    text: str


class Note(NamedTuple):
    """A warning."""

    text: str


class Used(NamedTuple):
    """A file or folder whose change would change the run."""

    path: Path
    version: Version | None


class Inputs(NamedTuple):
    buttons: Sequence[int]
    volts: Mapping[Channel, float]


class Flash(NamedTuple):
    """E-paper has begun a refresh."""

    kind: str
    seconds: float


class Counts(NamedTuple):
    bus_bytes: int
    frames: int
    refreshes: Mapping[str, int] | None  # full, fast and partial; None unless it is e-paper


class Returned(NamedTuple):
    """The program has reached its end. Its timers and handlers carry on, as they do on a board."""


class Ended(NamedTuple):
    """The last message."""

    traceback: str | None
    files: Mapping[str, bytes]


Event = Frame | Output | Note | Used | Inputs | Flash | Counts | Returned | Ended
