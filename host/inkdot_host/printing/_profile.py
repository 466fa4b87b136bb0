"""The base class of every family of printers."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Protocol

from inkdot_host.table import Table
from inkdot_host.target import Target, Tone

if TYPE_CHECKING:
    from PIL import Image

    from inkdot_host.destination import Progress
    from inkdot_host.printing._transports import Transport


class BleService(NamedTuple):
    """How a printer is reached over Bluetooth Low Energy."""

    write: str  # characteristics, by their short UUIDs
    notify: str
    write_size: int  # it bears so many bytes
    write_us: int  # in so much time
    opening: bytes = b""  # of each job


class JobSender(Protocol):
    doubt: str  # why the last job is not known to have printed; empty if the printer confirmed it
    holds_job: bool  # the last job failed, but is whole in a printer that will still print it

    def print(self, dots: "Image.Image", progress: "Progress | None") -> list[str]:
        """Print one job to its end, and return warnings."""

    def check(self) -> None:
        """After a job in doubt: raise for a fault that the printer has reported since."""


class Profile(ABC):
    """One printer's settings. A subclass is a family, and has its profiles and its language."""

    # Each profile's name, and its default for all that a user may set.
    DEFAULTS: ClassVar[Mapping[str, Mapping[str, Any]]]
    BLE: ClassVar[Mapping[str, BleService]] = {}  # of those that have Bluetooth Low Energy
    suffix = ""  # of a file in its language
    runs_on_board = False

    def __init__(self, name: str, table: Table) -> None:
        self.name = name
        self.settings = self.read_settings(table)
        self.baud: int = self.settings.pop("baud")
        self.tone = Tone(dot_size=1.0)  # the least spread that covers the paper; no measured curve is known

    @property
    def target(self) -> Target:
        width, length = self.settings["width"], self.settings.get("length")
        return Target(width=width, height=length, kind="printer", tone=self.tone)

    @abstractmethod
    def read_settings(self, table: Table) -> dict[str, Any]:
        """The table's values, checked, over the profile's defaults."""

    @abstractmethod
    def flow_control(self) -> dict[str, bool]:
        """pySerial's `rtscts` and `xonxoff`."""

    @abstractmethod
    def sender(self, transport: "Transport") -> JobSender:
        """What sends its jobs that way."""
