"""The drive as which a Pico appears in its boot loader."""

import os
import re
import string
import sys
from contextlib import suppress
from dataclasses import dataclass
from glob import glob
from pathlib import Path

from inkdot_host.errors import FlashError
from inkdot_host.install._images import Image

_MOUNTS = {
    "win32": [f"{letter}:\\" for letter in string.ascii_uppercase[3:]],
    "darwin": ["/Volumes/*"],
    "linux": ["/media/*", "/media/*/*", "/run/media/*/*", "/mnt", "/mnt/*"],
}
PLACES = _MOUNTS.get(sys.platform, _MOUNTS["linux"])
_CHIPS = {b"RPI-RP2": "rp2040", b"RP2350": "rp2350"}


@dataclass(frozen=True)
class BootDrive:
    path: Path
    chip: str

    def write(self, image: Image) -> None:
        """Copy only the bytes. The Pico restarts once it has them all, so the copy may end in an error."""
        image.check_suits(self.chip)
        try:
            file = (self.path / "micropython.uf2").open("wb")
        except OSError as error:
            raise FlashError(f"cannot write to {self.path}: {error.strerror}; mount it for writing") from None
        with suppress(OSError), file:
            file.write(image.data)
            file.flush()
            os.fsync(file.fileno())


def boot_drive(folder: str) -> BootDrive | None:
    """The boot drive that this is, if it is one."""
    with suppress(OSError, ValueError):
        if found := re.search(rb"Board-ID: (RPI-RP2|RP2350)", Path(folder, "INFO_UF2.TXT").read_bytes()):
            return BootDrive(Path(folder), _CHIPS[found[1]])
    return None


def boot_drives() -> list[BootDrive]:
    return [drive for place in PLACES for folder in sorted(glob(place)) if (drive := boot_drive(folder))]
