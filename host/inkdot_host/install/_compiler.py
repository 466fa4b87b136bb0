"""Compiling the firmware to .mpy files with mpy-cross."""

import re
import subprocess
import tempfile
from pathlib import Path

from inkdot_host.errors import FlashError
from inkdot_host.install._imports import module_name

# mpy-cross's names for the values of bits 10 to 13 of `sys.implementation._mpy`.
ARM = ("armv6m", "armv7m", "armv7em", "armv7emsp", "armv7emdp")
_ARCHITECTURES = {2: "x64"} | dict(enumerate((*ARM, "xtensa", "xtensawin", "rv32imc"), 4))
_NO_BUILD = (ImportError, OSError, SystemExit)  # of mpy-cross for this computer
_COMPILE_TIME_NAMES = ("TYPE_CHECKING", "const", "bytecode_on_xtensa", "native_on_arm", "viper_on_arm")


def architecture_for(mpy: int) -> str | None:
    """The architecture of a board's `_mpy`, or None unless mpy-cross makes exactly the format it reads."""
    if (name := _ARCHITECTURES.get(mpy >> 10 & 15)) is None:
        return None
    try:
        about = _mpy_cross("--version")
    except _NO_BUILD:
        return None
    return name if f"mpy v{mpy & 255}.{mpy >> 8 & 3}" in about else None


def compiler_flags(path: str) -> tuple[str, ...]:
    """Flags that put the module's name in tracebacks. The board holds that anyway; a path would take RAM."""
    return "-s", module_name(path)


def preprocess(source: str, architecture: str) -> str:
    """The source on the same lines, with `_COMPILE_TIME_NAMES` resolved: each import of one takes RAM."""
    if found := re.search(r"(from inkdot\._platform import )(\w.*|\([^)]*\))", source):
        names = ", ".join(name for name in re.findall(r"\w+", found[2]) if name not in _COMPILE_TIME_NAMES)
        source = source.replace(found[0], (found[1] + names if names else "") + "\n" * found[0].count("\n"))
    emitter = r" *@micropython\.\w+" if architecture.startswith("xtensa") else ""
    source = re.sub(r"@bytecode_on_xtensa\n" + emitter, "\n", source)
    source = re.sub(r"@(native|viper)_on_arm", r"@micropython.\1" if architecture in ARM else "", source)
    return re.sub("(if|not) TYPE_CHECKING", r"\1 False", source)


def compile_module(path: str, source: bytes, architecture: str) -> bytes:
    """One of the firmware's."""
    return compile_source(path, preprocess(source.decode(), architecture).encode(), architecture)


def compile_source(path: str, source: bytes, architecture: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        module = Path(folder, "module.py")
        module.write_bytes(source)
        complaint = _mpy_cross(f"-march={architecture}", *compiler_flags(path), str(module))
        if complaint or not module.with_suffix(".mpy").exists():  # it can complain and still write one
            raise FlashError(
                f"mpy-cross cannot compile {path}: {' '.join(complaint.replace(str(module), path).split())}"
            )
        return module.with_suffix(".mpy").read_bytes()


def is_micropython(source: bytes) -> bool:
    """Whether mpy-cross is there, and takes that source."""
    try:
        compile_source("main.py", source, ARM[-1])
    except (FlashError, *_NO_BUILD):
        return False
    return True


def _mpy_cross(*arguments: str) -> str:
    import mpy_cross

    process = mpy_cross.run(*arguments, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    return str(process.communicate()[0])
