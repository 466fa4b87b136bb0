"""MicroPython's built-in modules, each made when it is first imported."""

import binascii
import importlib
import os
import random
import struct
import sys
from collections.abc import Callable, Iterable, Mapping
from types import ModuleType, SimpleNamespace
from typing import IO, TYPE_CHECKING, Any, NamedTuple, NoReturn

from inkdot_host.programs._files import FileSystem
from inkdot_host.programs._micropython import _bytes, _framebuf, _uctypes, _viper
from inkdot_host.programs._micropython._importer import Importer, not_simulated
from inkdot_host.programs._micropython._os import Os
from inkdot_host.programs._micropython._time import time_names
from inkdot_host.programs._micropython._tracebacks import format_traceback
from inkdot_host.sim import Rig

if TYPE_CHECKING:
    from inkdot_host.programs._micropython._asyncio import Loop

# These are CPython's own, which can do more.
_BORROWED = (
    "array",
    "cmath",
    "collections",
    "errno",
    "hashlib",
    "heapq",
    "io",
    "json",
    "math",
    "re",
)
_BINASCII = ("a2b_base64", "b2a_base64", "crc32", "hexlify", "unhexlify")
_RANDOM = ("choice", "getrandbits", "randint", "random", "randrange", "seed", "uniform")
_VERSION = 1, 25, 0, ""
_HEAP_FREE, _HEAP_USED = 200_000, 20_000  # about those of a Pico: the heap is not simulated

_Names = Mapping[str, Any]


class _Uname(NamedTuple):
    sysname: str
    nodename: str
    release: str
    version: str
    machine: str


def _members(owner: object, names: Iterable[str] | None = None) -> dict[str, Any]:
    return {name: getattr(owner, name) for name in names or dir(owner) if not name.startswith("_")}


def _nothing(*arguments: object) -> None:
    pass


class Modules:
    """The modules of one life of the interpreter. `_CONTENTS` lists them."""

    def __init__(
        self,
        rig: Rig,
        files: FileSystem,
        importer: Importer,
        fail: Callable[[BaseException], object],
        *,
        seeded: bool,
    ) -> None:
        self._rig, self._mcu, self._importer, self._fail = rig, rig.mcu, importer, fail
        self._generator = random.Random(rig.mcu.boots if seeded else os.urandom(16))
        self._port = "rp2" if rig.mcu.spec.rp2 else "esp32"
        self._board_name = f"inkdot's simulator with {rig.config['mcu'].upper()}"
        self._loop: Loop | None = None
        self.os = Os(files, self._generator.randbytes)

    def create(self, name: str) -> ModuleType | None:
        if name in _BORROWED:
            return importlib.import_module(name)
        if name not in _CONTENTS or (name in ("esp", "esp32") and self._port != "esp32"):
            return None

        def missing(attribute: str) -> NoReturn:
            raise AttributeError(not_simulated(f"{name}.{attribute}"))

        module = ModuleType(name)
        vars(module).update(_CONTENTS[name](self), __getattr__=missing)
        return module

    def discard(self) -> None:
        if self._loop:
            self._loop.discard()

    def _asyncio(self) -> _Names:
        from inkdot_host.programs._micropython._asyncio import Loop, asyncio_names  # slow to import

        self._loop = self._loop or Loop(self._rig.clock, self._fail)
        return asyncio_names(self._loop)

    def _esp32(self) -> _Names:
        def wake_on_ext1(pins: Iterable[object] | None, level: object) -> None:
            for pin in map(self._mcu.number, pins or ()):
                self._mcu.wake_levels[pin] = int(bool(level))
                self._mcu.surroundings.on_input(pin)

        return {
            "WAKEUP_ALL_LOW": False,
            "WAKEUP_ANY_HIGH": True,
            "wake_on_ext0": lambda pin, level: wake_on_ext1(None if pin is None else [pin], level),
            "wake_on_ext1": wake_on_ext1,
            "wake_on_gpio": wake_on_ext1,
            "gpio_deep_sleep_hold": _nothing,
        }

    def _gc(self) -> _Names:
        return {
            **dict.fromkeys(("collect", "disable", "enable"), _nothing),
            "isenabled": lambda: True,
            "mem_alloc": lambda: _HEAP_USED,
            "mem_free": lambda: _HEAP_FREE,
            "threshold": lambda *amount: None if amount else -1,
        }

    def _micropython(self) -> _Names:
        idle = (
            "alloc_emergency_exception_buf",
            "heap_lock",
            "heap_unlock",
            "kbd_intr",
            "mem_info",
            "opt_level",
        )
        return {
            **dict.fromkeys(idle, _nothing),
            **dict.fromkeys(("const", "native", "bytecode"), lambda value: value),
            **dict.fromkeys(("asm_thumb", "asm_xtensa", "asm_rv32"), _viper.assembly),
            "viper": _viper.viper,
            "schedule": lambda function, argument: self._mcu.interrupt(lambda: function(argument)),
        }

    def _os(self) -> _Names:
        release = ".".join(map(str, _VERSION[:3]))
        uname = _Uname(self._port, self._port, release, f"v{release}", self._board_name)
        return _members(self.os) | {"uname": lambda: uname}

    def _sys(self) -> _Names:
        def print_exception(error: BaseException, file: IO[str] | None = None) -> None:
            print(format_traceback(error), file=file)

        return _members(sys, ("byteorder", "exit", "stdout")) | {
            "argv": [],
            "implementation": SimpleNamespace(
                name="micropython", version=_VERSION, _machine=self._board_name
            ),
            "maxsize": 2**31 - 1,
            "modules": self._importer.modules,
            "path": self._importer.path,
            "platform": self._port,
            "print_exception": print_exception,
            "stderr": sys.stdout,
            "version": f"3.4.0; {self._board_name}",
            "version_info": (3, 4, 0),
        }


_CONTENTS: dict[str, Callable[[Modules], _Names]] = {
    "asyncio": Modules._asyncio,
    "binascii": lambda self: {name: _bytes.taking_text(getattr(binascii, name)) for name in _BINASCII},
    "builtins": lambda self: _members(SimpleNamespace(**self._importer.firmware_builtins)),
    "esp": lambda self: {"osdebug": _nothing},
    "esp32": Modules._esp32,
    "framebuf": lambda self: _members(_framebuf, _framebuf.__all__),
    "gc": Modules._gc,
    "machine": lambda self: _members(self._rig.machine),
    "micropython": Modules._micropython,
    "os": Modules._os,
    "random": lambda self: _members(self._generator, _RANDOM),
    "struct": lambda self: (
        _members(struct, struct.__all__) | _members(_bytes, ("pack", "pack_into", "unpack"))
    ),
    "sys": Modules._sys,
    "time": lambda self: time_names(self._mcu),
    "uctypes": lambda self: _members(_uctypes, _uctypes.__all__),
}
