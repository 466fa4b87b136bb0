"""Running firmware on stock MicroPython for the Pico, in the rp2040py emulator.

The emulated core runs at 125 MHz and `time.ticks_us` follows it, so a microsecond is 125 cycles
(`CYCLES_PER_US`), and every run gives the same count:

    start = time.ticks_us()
    work()
    print(time.ticks_diff(time.ticks_us(), start) * 125)

Call `work` once beforehand, so that imports are left out, and `gc.collect()` too. The emulator has no
flash cache, so C and bytecode are somewhat slower on a real board.
"""

import json
from dataclasses import dataclass

from tests.support.crosscompile import CompileError, compile_for_pico
from tests.support.emulator import CYCLES_PER_US, Emulator
from tests.support.paths import FIRMWARE

__all__ = ("CYCLES_PER_US", "Result", "firmware_files", "run_on_pico")

_NO_THUMB = "def load(name):\n    return None\n"


def firmware_files(config=None, *, compiled=True, thumb=True):
    """The firmware as it lies on a board, by path. Without `thumb`, the viper kernels serve."""
    files = {} if config is None else {"/inkdot.json": json.dumps(config)}
    for path in sorted((FIRMWARE / "inkdot").rglob("*.py")):
        name = path.relative_to(FIRMWARE).as_posix()
        source = path.read_text(encoding="utf-8")
        if path.parent.name == "_thumb" and not thumb:
            if path.stem != "__init__":
                continue
            source += _NO_THUMB
        try:
            if compiled:
                files[f"/lib/{name.removesuffix('.py')}.mpy"] = compile_for_pico(source, name)
            else:
                files[f"/lib/{name}"] = source
        except CompileError as error:
            # Not a SyntaxError, which the firmware takes for a missing emitter and works round.
            files[f"/lib/{name}"] = f"raise RuntimeError({str(error)!r})"
    return files


@dataclass(frozen=True)
class Result:
    stdout: str  # with plain newlines
    pico: Emulator

    def glass(self):
        return self.pico.glass()


def run_on_pico(source, *, config=None, files=None, compiled=True, thumb=True, timeout=120):
    """Run `source` with the firmware installed. An exception on the board fails the test.

    `files` maps further paths on the board to text or bytes. `timeout` is in emulated seconds.
    The source is compiled here and imported there, which spares the board's time and heap.
    """
    script = {"/_script.mpy": compile_for_pico(source, "script.py")}
    pico = Emulator(firmware_files(config, compiled=compiled, thumb=thumb) | script | (files or {}))
    return Result(_execute(pico, "import _script", timeout), pico)


def _execute(pico, line, timeout):
    pico.wait_for_usb()
    pico.write(b"\r\x03\x01")
    assert pico.read_until(b"raw REPL; CTRL-B to exit\r\n>", 5).endswith(b">"), "the REPL does not answer"
    pico.write(line.encode() + b"\x04")
    reply = pico.read_until(b"\x04>", timeout).decode(errors="replace").replace("\r\n", "\n")
    assert reply.endswith("\x04>"), f"still running after {timeout} emulated seconds:\n{reply[-2000:]}"
    stdout, _, traceback = reply.removeprefix("OK").removesuffix("\x04>").rpartition("\x04")
    assert not traceback, stdout[-2000:] + traceback
    return stdout
