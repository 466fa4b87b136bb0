"""mpy-cross for the RP2040, with its results kept by content."""

import functools
import hashlib
import os
import subprocess
import tempfile
from importlib.metadata import version
from pathlib import Path

import mpy_cross
import platformdirs

_CACHE = platformdirs.user_cache_path("inkdot-tests") / f"mpy-cross-{version('mpy-cross')}"


class CompileError(Exception):
    pass


@functools.cache
def compile_for_pico(source, name):
    """The .mpy of `source`. Tracebacks call it `name`."""
    kept = _CACHE / hashlib.sha256(f"{name}\0{source}".encode()).hexdigest()
    if not kept.exists():
        _CACHE.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=_CACHE) as scratch:
            text, compiled = Path(scratch, "in.py"), Path(scratch, "out.mpy")
            text.write_text(source, encoding="utf-8")
            arguments = ("-march=armv6m", "-s", name, "-o", compiled, text)
            process = mpy_cross.run(*arguments, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
            complaint = process.communicate()[0].decode().replace(str(text), name)
            if process.returncode:
                raise CompileError(complaint)
            os.replace(compiled, kept)
    return kept.read_bytes()
