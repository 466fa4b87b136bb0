"""Running firmware on real MicroPython (the unix port)."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from inkdot_host.install._compiler import preprocess
from tests.support.paths import FIRMWARE

FORMS = ("source", "arm", "plain")


def copy_firmware(folder, form):
    """The firmware as it is written, with all that is native on ARM, or as on a port with no emitter."""
    shutil.copytree(FIRMWARE / "inkdot", folder / "inkdot")
    for path in (folder / "inkdot").rglob("*.py"):
        source = path.read_text(encoding="utf-8")
        if form == "arm":
            source = preprocess(source, "armv6m")
        elif form == "plain":  # an unknown decorator is the same SyntaxError
            source = source.replace("@micropython.", "@micropython.no_")
        path.write_text(source, encoding="utf-8")


def micropython():
    """The unix port's program: from this environment, where it has a wheel, or else from the PATH."""
    program = shutil.which("micropython", path=Path(sys.executable).parent) or shutil.which("micropython")
    if not program or os.name != "posix":
        pytest.skip("needs MicroPython's unix port")
    return program


def environment(*folders):
    return {**os.environ, "MICROPYPATH": ":".join(map(str, (*folders, FIRMWARE, ".frozen")))}


def run_micropython(source, *, stdin=b"", heap="8m", folders=(), cwd=None):
    """Run `source`, with `folders` and then the firmware on its path, and return its stdout as bytes."""
    with tempfile.TemporaryDirectory() as scratch:
        script = Path(scratch, "script.py")
        script.write_text(source, encoding="utf-8")
        done = subprocess.run(
            [micropython(), "-X", f"heapsize={heap}", script],
            input=stdin,
            capture_output=True,
            env=environment(*folders),
            cwd=cwd,
            timeout=300,
        )
    assert done.returncode == 0, (done.stdout[-2000:] + done.stderr).decode(errors="replace")
    return done.stdout
