"""Which of the firmware's modules a board needs: its own driver, and all else that its chip can load."""

import ast
import functools
from collections.abc import Collection, Mapping
from typing import Any

from inkdot.drivers import CONTROLLERS, driver_class
from inkdot.drivers.printer import Printer
from inkdot_host.install._imports import imported, module_name, running_nodes

_LEFT_OUT = 'raise ImportError("{} is for another board, so it was left out; run `host flash --all`")\n'


def select(
    sources: Mapping[str, bytes], config: Mapping[str, Any], wanted: Collection[str], *, thumb: bool | None
) -> dict[str, bytes]:
    """Those `sources` that the board can reach from a public module, or from one that is `wanted`.

    Another board's driver becomes one line that names the cure. `thumb` says whether the chip takes the
    Thumb kernels in place of their viper versions, and is None if it may take either.
    """
    paths = {module_name(path): path for path in sources}
    drivers = [Printer, *map(driver_class, CONTROLLERS)]
    own = Printer if "printer" in config else driver_class(config["display"]["controller"])
    others = {driver.__module__ for driver in drivers} - {own.__module__, *wanted}
    waiting = [name for name in paths if "._" not in name or name in wanted]
    needed = set()
    while waiting:
        if (name := waiting.pop()) in paths and name not in needed and name not in others:
            needed.add(name)
            waiting += _loaded_by(paths[name], sources[paths[name]], thumb)
    return {
        path: sources[path] if name in needed else _LEFT_OUT.format(name).encode()
        for name, path in paths.items()
        if name in needed or name in others
    }


@functools.cache
def _loaded_by(path: str, source: bytes, thumb: bool | None) -> set[str]:
    """What a module imports, and each module that it names in a string, as to `load_native` or `Lazy`."""
    tree = ast.parse(source)
    nodes = list(running_nodes(tree))
    unused: list[ast.AST] = []
    for node in nodes:
        match node:
            case ast.Call(func=ast.Name(id="load_native"), args=[viper], keywords=[arm]) if thumb is not None:
                unused.append(viper if thumb else arm.value)
            case ast.Call(func=ast.Name(id="preload"), args=kernels) if thumb:  # which only an ESP32 heeds
                unused += kernels
    strings = (node.value for node in nodes if isinstance(node, ast.Constant) and node not in unused)
    return imported(tree, path) | {text for text in strings if isinstance(text, str)}
