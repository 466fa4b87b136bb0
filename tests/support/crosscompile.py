"""mpy-cross, with its results kept by content."""

import functools
import getpass
import hashlib
import json
import os
import subprocess
import tempfile
from importlib.metadata import version
from pathlib import Path

import mpy_cross

from inkdot_host.install._compiler import compiler_flags, preprocess
from tests.support.paths import FIRMWARE

_CACHE = Path(tempfile.gettempdir(), f"inkdot-tests-{getpass.getuser()}", f"mpy-cross-{version('mpy-cross')}")
PICO_MPY = 6 | 3 << 8 | 4 << 10  # its `sys.implementation._mpy`
_NO_THUMB = "_HAS_THUMB = False\n"


class CompileError(Exception):
    pass


@functools.cache
def compile_module(source, name, arch="armv6m", flags=None):
    """The .mpy of `source`. Unless mpy-cross's `flags` say otherwise, tracebacks call it `name`."""
    flags = flags or ("-s", name)
    kept = _CACHE / hashlib.sha256(f"{arch}\0{flags}\0{source}".encode()).hexdigest()
    if not kept.exists():
        _CACHE.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=_CACHE) as scratch:
            text, compiled = Path(scratch, "in.py"), Path(scratch, "out.mpy")
            text.write_text(source, encoding="utf-8")
            arguments = (f"-march={arch}", *flags, "-o", compiled, text)
            process = mpy_cross.run(*arguments, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
            complaint = process.communicate()[0].decode().replace(str(text), name)
            if process.returncode:
                raise CompileError(complaint)
            os.replace(compiled, kept)
    return kept.read_bytes()


def firmware_files(config=None, *, compiled=True, thumb=True, arch="armv6m"):
    """The firmware as `host flash` compiles it, by path. Without `thumb`, the viper kernels serve."""
    files = {} if config is None else {"/inkdot.json": json.dumps(config)}
    for path in sorted((FIRMWARE / "inkdot").rglob("*.py")):
        name = path.relative_to(FIRMWARE).as_posix()
        source = path.read_text(encoding="utf-8")
        if not thumb and name.endswith("_thumb.py"):
            continue
        if not thumb and name == "inkdot/_platform.py":
            source += _NO_THUMB
        try:
            if compiled:
                files[f"/lib/{name.removesuffix('.py')}.mpy"] = compile_module(
                    preprocess(source, arch), name, arch, compiler_flags(name)
                )
            else:
                files[f"/lib/{name}"] = source
        except CompileError as error:
            # Not a SyntaxError, which the firmware takes for a missing emitter and works round.
            files[f"/lib/{name}"] = f"raise RuntimeError({str(error)!r})"
    return files
