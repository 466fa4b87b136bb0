"""The program's `import`, which has modules of its own and never touches this interpreter's."""

import builtins
import posixpath
import sys
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from importlib.machinery import SourceFileLoader
from importlib.util import resolve_name
from pathlib import Path
from stat import S_IFDIR, S_IFREG
from types import CodeType, ModuleType
from typing import Any

import inkdot
from inkdot_host.programs._files import FileSystem
from inkdot_host.programs._micropython._dialect import compile_program

STAND_INS = "stand-ins"  # the folder beside a program whose modules replace any other, in the simulator only

_FIRMWARE = Path(inkdot.__file__).parents[1]
# MicroPython's modules for what there is no model of.
_UNSIMULATED = """
_thread aioble aioespnow bluetooth btree cryptolib deflate dht ds18x20 espnow mip neopixel network
ntptime onewire platform requests rp2 select socket ssl tls umqtt vfs webrepl websocket
""".split()  # noqa: SIM905

_compile_program = cache(compile_program)  # a program that sleeps deeply starts many times


@cache
def _firmware_code(path: Path) -> CodeType | None:
    return SourceFileLoader(path.stem, str(path)).get_code(path.stem)


class Importer:
    """`built_in` makes one of MicroPython's own modules, or gives None. The firmware has its own builtins."""

    def __init__(self, files: FileSystem, built_in: Callable[[str], ModuleType | None]) -> None:
        self.modules: dict[str, Any] = {}
        self.path = ["", ".frozen", "/lib"]
        self.program_builtins: dict[str, Any] = {}
        self.firmware_builtins: dict[str, Any] = {}
        self._files, self._built_in = files, built_in

    def __call__(
        self,
        name: str,
        globals: Mapping[str, Any] | None = None,
        locals: object = None,
        fromlist: Sequence[str] | None = None,
        level: int = 0,
    ) -> Any:
        if fromlist == []:  # only CPython's own C code asks like this
            return builtins.__import__(name)
        if level:
            name = resolve_name("." * level + name, (globals or {}).get("__package__"))
        module = self._import(name)
        if not fromlist:
            return self._import(name.partition(".")[0])
        for member in fromlist:
            if member == "*" or hasattr(module, member):
                continue
            if hasattr(module, "__path__"):
                self._import(f"{name}.{member}")
            elif not hasattr(module, "__file__"):
                raise ImportError(not_simulated(f"{module.__name__}.{member}"))
        return module

    def by_name(
        self,
        name: str,
        globals: object = None,
        locals: object = None,
        fromlist: object = None,
        level: int = 0,
    ) -> Any:
        """MicroPython's `__import__`: any `fromlist` gives the last part, and `level` is from the caller."""
        return self(name, sys._getframe(1).f_globals, None, None if fromlist is None else ("*",), level)

    def execute(self, path: str, module: ModuleType) -> None:
        """Run one of the board's files in a module."""
        code = _compile_program(self._files.read(path), str(self._files.real_path(path)))
        vars(module).update(__builtins__=self.program_builtins, __file__=path)
        exec(code, vars(module))

    def _import(self, name: str) -> Any:
        if name in self.modules:
            return self.modules[name]
        package, _, leaf = name.rpartition(".")
        parent = self._import(package) if package else None
        if name in self.modules:  # its package has imported it
            return self.modules[name]
        module = self.modules[name] = ModuleType(name)
        if parent:
            setattr(parent, leaf, module)
        try:
            self._load(module, parent)
        except BaseException:
            self.modules.pop(name, None)
            if parent:
                vars(parent).pop(leaf, None)
            raise
        return self.modules[name]

    def _load(self, module: ModuleType, parent: ModuleType | None) -> None:
        name = module.__name__
        if name.partition(".")[0] == "inkdot":
            found = self._load_firmware(module)
        elif parent:
            found = hasattr(parent, "__path__") and self._load_file(module, [str(parent.__path__)])
        else:
            found = (
                self._load_file(module, [STAND_INS])
                or self._load_built_in(name)
                or self._load_file(module, self.path)
                or self._load_alias(name)
            )
        if not found:
            raise ImportError(self._why_missing(name), name=name)

    def _load_built_in(self, name: str) -> bool:
        if module := self._built_in(name):
            self.modules[name] = module
        return bool(module)

    def _load_alias(self, name: str) -> bool:
        """`utime` is `time`, and so on."""
        if not name.startswith("u"):
            return False
        try:
            self.modules[name] = self._import(name[1:])
        except ImportError as error:
            if error.name != name[1:]:
                raise
            return False
        return True

    def _load_file(self, module: ModuleType, folders: Sequence[str]) -> bool:
        package, _, leaf = module.__name__.rpartition(".")
        for folder in folders:
            stem = posixpath.join(folder, leaf)
            if self._files.kind(stem) == S_IFDIR:
                vars(module).update(__path__=stem, __package__=module.__name__)
                if self._files.kind(f"{stem}/__init__.py"):
                    self.execute(f"{stem}/__init__.py", module)
                return True
            if self._files.kind(f"{stem}.py") == S_IFREG:
                module.__package__ = package
                self.execute(f"{stem}.py", module)
                return True
        return False

    def _load_firmware(self, module: ModuleType) -> bool:
        stem = _FIRMWARE.joinpath(*module.__name__.split("."))
        path = stem / "__init__.py" if stem.is_dir() else stem.with_suffix(".py")
        if not path.is_file() or not (code := _firmware_code(path)):
            return False
        vars(module).update(__builtins__=self.firmware_builtins, __file__=str(path))
        if stem.is_dir():
            vars(module)["__path__"] = str(stem)
        exec(code, vars(module))
        return True

    def _why_missing(self, name: str) -> str:
        if name in _UNSIMULATED or name.removeprefix("u") in _UNSIMULATED:
            return f"{name} is not simulated; write a module {STAND_INS}/{name}.py to stand in for it"
        if name in ("esp", "esp32"):
            return f"only an ESP32 has the module {name}; choose a --board with one"
        if any(self._files.kind(f"{folder}/{name.replace('.', '/')}.mpy") for folder in self.path):
            return f"{name} is compiled, which only a board can run; put its .py file beside it"
        return f"no module named '{name}'; put it in the program's folder, or in lib/ there"


def not_simulated(name: str) -> str:
    return f"{name} is not on this board, or not simulated; {STAND_INS}/boot.py can set a stand-in for it"
