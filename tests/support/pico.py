"""Running firmware on stock MicroPython for the Pico, in the rp2040py emulator.

The emulated core runs at 125 MHz and `time.ticks_us` follows it, so a microsecond is 125 cycles
(`CYCLES_PER_US`), and every run gives the same count:

    start = time.ticks_us()
    work()
    print(time.ticks_diff(time.ticks_us(), start) * 125)

Call `work` once beforehand, so that imports are left out, and `gc.collect()` too. The emulator has no
flash cache, so C and bytecode are somewhat slower on a real board.
"""

from dataclasses import dataclass

from tests.support.crosscompile import compile_module, firmware_files
from tests.support.emulator import CYCLES_PER_US, Emulator
from tests.support.served_pico import EmulatedPico

__all__ = ("CYCLES_PER_US", "EmulatedPico", "Emulator", "Result", "firmware_files", "run_on_pico")


@dataclass(frozen=True)
class Result:
    stdout: str  # with plain newlines
    pico: Emulator

    def glass(self):
        return self.pico.glass()


def run_on_pico(source, *, config=None, files=None, compiled=True, thumb=True, timeout=120, **wiring):
    """Run `source` with the firmware installed. An exception on the board fails the test.

    With a board's `config`, that is installed too and its chip is attached (`facts`, `bus_time`: see Wiring).
    `files` maps further paths on the board to text or bytes. `timeout` is in emulated seconds.
    The source is compiled here and imported there, which spares the board's time and heap.
    """
    script = {"/_script.mpy": compile_module(source, "script.py")}
    installed = firmware_files(config, compiled=compiled, thumb=thumb)
    pico = Emulator(installed | script | (files or {}), config=config, **wiring)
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
