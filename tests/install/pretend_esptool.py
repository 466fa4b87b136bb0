"""Stands in for esptool: `pretend_esptool.py FOLDER ARGUMENTS`. tests/esp32 runs the real one.

The folder has the chip's `flash` and `facts`, the board's files in `disk`, and a `log` of the commands.
"""

import json
import shutil
import sys
from pathlib import Path

folder, (_, port, _, rate, _, after, command, *arguments) = Path(sys.argv[1]), sys.argv[2:]
flash, facts = (folder / "flash").read_bytes(), json.loads((folder / "facts").read_text())
with (folder / "log").open("a") as log:
    print(command, rate, after, file=log)
if command == facts.get("fails") or int(rate) > facts.get("rate", 10**6):
    sys.exit("\nA fatal error occurred: Packet content transfer stopped.")
if command == "flash-id":
    print(f"Chip type:          {facts['chip']} (revision v3.1)\nFeatures:           {facts['features']}")
    print(f"Detected flash size: {len(flash) >> 20}MB")
elif command == "read-flash":
    Path(arguments[-1]).write_bytes(flash)
elif command == "write-flash":
    image = b"\xff" * int(arguments[-2], 16) + Path(arguments[-1]).read_bytes()
    (folder / "flash").write_bytes(image.ljust(len(flash), b"\xff"))
    for entry in (folder / "disk").iterdir():
        shutil.rmtree(entry) if entry.is_dir() else entry.unlink()
    (folder / "disk/main.py").touch()
    Path(port).unlink()
    Path(port).symlink_to(facts["micropython"])
