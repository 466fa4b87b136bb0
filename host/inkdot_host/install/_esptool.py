"""An ESP32's boot loader, through esptool. That is under the GPL, so it runs only as a child process."""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from inkdot_host.errors import FlashError
from inkdot_host.install._images import Image

COMMAND = [sys.executable, "-m", "esptool"]
_RATES = (460_800, 115_200)


def chip_named(words: str) -> str | None:
    """A chip's name in board files, from words such as "Generic ESP32S3 module with ESP32-S3"."""
    # A letter and one or two digits name a family; the D0WD of "ESP32-D0WD" names a package.
    found = re.search(r"rp2\d+|esp32(?:[chps]\d\d?)?", words.rpartition(" with ")[2].lower().replace("-", ""))
    return found[0] if found else None


class Esp32:
    """The chip on a port. It stays in its boot loader until `write` or `restart`."""

    def __init__(self, port: str, progress: Callable[[int, int], None]) -> None:
        if not find_spec("esptool"):
            raise FlashError('an ESP32 gets MicroPython through esptool; run `pip install "inkdot[esp32]"`')
        self._port, self._progress, self._rate = port, progress, _RATES[-1]
        said = self._run("flash-id", cure="hold BOOT while you press its reset button, and run this again")
        facts = dict(re.findall(r"(?m)^(\w[\w ]+): +(.*)", said))
        self.chip = chip_named(facts.get("Chip type", "")) or "unknown chip"
        self.features = facts.get("Features", "")
        size = re.match(r"(\d+)MB", facts.get("Detected flash size", ""))
        self.flash_bytes = int(size[1]) << 20 if size else 0
        # On its own USB port, the usual reset does not end a download mode that the BOOT button began.
        self._reset = "watchdog-reset" if "USB mode" in facts and self.chip != "esp32c6" else "hard-reset"

    def read(self) -> bytes:
        """The whole flash. This also finds the rate that the line can take."""
        with tempfile.TemporaryDirectory() as folder:  # which only this user can enter
            for self._rate in _RATES:
                try:
                    self._run("read-flash", "0", "ALL", copy := Path(folder, "flash.bin"))
                    break
                except FlashError:
                    if self._rate == _RATES[-1]:
                        raise
            return copy.read_bytes()

    def write(self, image: Image) -> None:
        """Erase all, write the image, and start it."""
        cure = "run this again, but first restore the old flash if it had files that you want"
        with tempfile.TemporaryDirectory() as folder:
            (file := Path(folder, "micropython.bin")).write_bytes(image.data)
            self._run("write-flash", "--erase-all", hex(image.address), file, after=self._reset, cure=cure)

    def restart(self) -> None:
        with suppress(FlashError):
            self._run("read-mac", after=self._reset)

    def _run(self, *arguments: str | Path, after: str = "no-reset", cure: str = "run this again") -> str:
        command = [*COMMAND, "--port", self._port, "--baud", str(self._rate), "--after", after, *arguments]
        plain = os.environ | {"PYTHONUTF8": "1", "PYTHONUNBUFFERED": "1", "NO_COLOR": "1", "COLUMNS": "1000"}
        said = ""
        with subprocess.Popen(
            command,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            env=plain,
        ) as esptool:
            try:
                for line in esptool.stdout or ():
                    if percent := re.search(r"(\d+)\.\d%", line):
                        self._progress(int(percent[1]), 100)
                    else:
                        said += line
            except BaseException:
                esptool.kill()
                raise
        if esptool.returncode:
            lines = said.strip().splitlines() or ["it ended without a word"]
            cause = next((line for line in lines if "error" in line.lower()), lines[-1]).strip().rstrip(".")
            raise FlashError(f"esptool's {arguments[0]} failed on {self._port} ({cause}); {cure}")
        return said
