"""One life of MicroPython on the simulated board, from a reset to the next."""

import builtins
import sys
from collections.abc import Callable
from types import ModuleType
from typing import Any, NoReturn

from inkdot_host.programs._files import FileSystem
from inkdot_host.programs._micropython import _coroutines, _dialect
from inkdot_host.programs._micropython._bytes import Bytearray, Memoryview, byte_order
from inkdot_host.programs._micropython._cpu import Cpu
from inkdot_host.programs._micropython._importer import STAND_INS, Importer
from inkdot_host.programs._micropython._modules import Modules
from inkdot_host.programs._micropython._tracebacks import ON_BOARD
from inkdot_host.programs._micropython._viper import CASTS
from inkdot_host.sim import ModelError, Reset, Rig


class Interpreter:
    """`fail` gets an exception that nothing could catch. If `seeded`, random numbers repeat in every run."""

    def __init__(
        self, rig: Rig, files: FileSystem, fail: Callable[[BaseException], object], *, seeded: bool
    ) -> None:
        self._mcu, self._files, self._boot = rig.mcu, files, rig.mcu.boots
        self._importer = importer = Importer(files, lambda name: self._modules.create(name))
        self._modules = Modules(rig, files, importer, fail, seeded=seeded)
        cpu = Cpu(rig.clock)
        importer.firmware_builtins |= vars(builtins) | {
            ON_BOARD: True,
            "__import__": importer,
            "open": self._modules.os.open,
            "memoryview": Memoryview,
            "input": _no_input,
        }
        importer.program_builtins |= importer.firmware_builtins | CASTS
        importer.program_builtins |= {
            "bytearray": Bytearray,
            "print": cpu.print,
            "const": lambda value: value,
            "micropython": importer("micropython"),  # its decorators need no import
            _dialect.NOW: lambda: rig.clock.now,
            _dialect.TURN: cpu.turn,
            _dialect.CALL: cpu.call,
            _dialect.GUARD: self._guard,
            _dialect.IMPORT: importer.by_name,
            _dialect.SUPER: _dialect.own_super,
            _dialect.BYTE_ORDER: byte_order,
            _coroutines.AWAITABLE: _coroutines.awaitable,
            _coroutines.ITERABLE: _coroutines.iterable,
        }

    def run(self, program: str) -> None:
        """Run boot.py, if there is one, and then the program with the same globals."""
        main = self._importer.modules["__main__"] = ModuleType("__main__")
        imported = "machine" if self._mcu.spec.rp2 else "gc"  # as the port's own start-up leaves it
        setattr(main, imported, self._importer(imported))
        boot = next(filter(self._files.kind, (f"{STAND_INS}/boot.py", "boot.py")), program)
        for path in dict.fromkeys((boot, program)):
            self._importer.execute(path, main)

    def discard(self) -> None:
        """End what the reset has cut short, and undo whatever that did to the pins."""
        self._modules.discard()
        self._mcu.restart()

    def _guard(self) -> bool:
        """Let no `except` or `finally` block run after a reset, or hide a model's complaint."""
        if self._mcu.boots != self._boot:
            raise Reset
        return isinstance(sys.exception(), ModelError)


def _no_input(*prompt: Any) -> NoReturn:
    raise NotImplementedError("the keyboard is not simulated; use a button, or run this with --port")
