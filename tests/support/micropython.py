"""Running firmware on real MicroPython (the unix port)."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.support.paths import FIRMWARE

MICROPYTHON = Path(sys.executable).with_name("micropython")


def environment(*folders):
    return {**os.environ, "MICROPYPATH": ":".join(map(str, (*folders, FIRMWARE, ".frozen")))}


def run_micropython(source, *, stdin=b"", heap="8m", folders=(), cwd=None):
    """Run `source`, with `folders` and then the firmware on its path, and return its stdout as bytes."""
    with tempfile.TemporaryDirectory() as scratch:
        script = Path(scratch, "script.py")
        script.write_text(source)
        done = subprocess.run(
            [MICROPYTHON, "-X", f"heapsize={heap}", script],
            input=stdin,
            capture_output=True,
            env=environment(*folders),
            cwd=cwd,
            timeout=300,
        )
    assert done.returncode == 0, (done.stdout[-2000:] + done.stderr).decode(errors="replace")
    return done.stdout
