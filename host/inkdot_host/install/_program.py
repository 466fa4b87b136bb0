"""A user's program, with the modules beside it that it imports."""

import ast
import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from inkdot_host.errors import FileError, FlashError
from inkdot_host.files import decode_text, read_text
from inkdot_host.install._compiler import architecture_for, compile_source
from inkdot_host.install._contents import MAIN
from inkdot_host.install._imports import imported
from inkdot_host.install._stores import FOLDER, Folder, Store

# Where MicroPython looks for a module, in its order
_PLACES = [
    root + "{}" + end for root in ("", "lib/") for end in ("/__init__.py", "/__init__.mpy", ".py", ".mpy")
]


@dataclass(frozen=True, kw_only=True)
class Program:
    files: dict[str, bytes]  # by their paths on the board
    originals: dict[str, Path]  # where each of those is on this computer
    imports: set[str]  # the names that it takes from inkdot
    data_files: list[str]  # files beside it that it names in a string


def read_program(path: str | os.PathLike[str]) -> Program:
    folder = Path(path).parent
    try:
        files, imports = follow_imports({MAIN: read_text(path).encode()}, Folder(folder))
    except OSError as error:
        raise FileError(f"cannot read {error.filename}, which {path} imports: {error.strerror}") from None
    originals = {name: Path(path) if name == MAIN else folder / name for name in files}
    strings = set()
    for name in [name for name in files if name.endswith(".py")]:
        shown = str(originals[name])
        files[name] = decode_text(files[name], shown).encode()  # MicroPython takes no byte-order mark
        try:
            tree = ast.parse(files[name])
        except (SyntaxError, ValueError, RecursionError) as error:
            place = f", line {error.lineno}" if isinstance(error, SyntaxError) and error.lineno else ""
            raise FileError(f"{shown}{place}: {error.args[0]}; mend that, and flash again") from None
        strings |= {node.value for node in ast.walk(tree) if isinstance(node, ast.Constant)}
    named = {
        text.lstrip("/") for text in strings if isinstance(text, str) and ".." not in text
    } - files.keys()
    data_files = sorted(name for name in named if os.path.isfile(folder / name))
    return Program(files=files, originals=originals, imports=imports, data_files=data_files)


def follow_imports(first: Mapping[str, bytes], store: Store) -> tuple[dict[str, bytes], set[str]]:
    """Those files with all in the store that they import, by path; and what they take from inkdot."""
    files, waiting, names = dict(first), list(first), set[str]()
    while waiting:
        path, new = waiting.pop(), set[str]()
        with suppress(SyntaxError, ValueError, RecursionError):  # a compiled or broken file tells nothing
            new = imported(ast.parse(files[path]), path) - names
        names |= new
        searches = [
            [place.format(name.replace(".", "/")) for place in _PLACES]
            for name in sorted(new)
            if not _is_ours(name)
        ]
        present = store.digests([place for places in searches for place in places])
        for places in searches:
            found = next((place for place in places if present.get(place, FOLDER) != FOLDER), None)
            if found and found not in files:
                files[found] = store.read(found)
                waiting.append(found)
    return files, set(filter(_is_ours, names))


def compile_program(program: Program, mpy: int) -> tuple[dict[str, bytes], list[str]]:
    """Its files for a board with that `_mpy`, and warnings. MicroPython starts only source."""
    files, warnings = {}, []
    architecture = architecture_for(mpy)
    for path, data in program.files.items():
        if architecture and path.endswith(".py"):
            try:
                compiled = compile_source(path, data, architecture)
            except FlashError as error:
                if path == MAIN:
                    raise
                warnings.append(f"{error}; it is installed as source")  # its import may be guarded
            else:
                path, data = (path, data) if path == MAIN else (path.removesuffix(".py") + ".mpy", compiled)
        files[path] = data
    return files, warnings


def _is_ours(name: str) -> bool:
    return name.partition(".")[0] == "inkdot"
