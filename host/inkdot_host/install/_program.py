"""A user's program, with the modules beside it that it imports."""

import ast
import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from inkdot_host.errors import FileError, FlashError
from inkdot_host.files import decode_text, read_text
from inkdot_host.install._compiler import architecture_for, compile_source, is_micropython
from inkdot_host.install._contents import BOOT, MAIN
from inkdot_host.install._imports import UNREADABLE, imported, parse_leniently
from inkdot_host.install._stores import FOLDER, Folder, Store, read_present

# Where MicroPython looks for a module, in its order
SYS_PATH = ("", "lib/")
_PLACES = [root + "{}" + end for root in SYS_PATH for end in ("/__init__.py", "/__init__.mpy", ".py", ".mpy")]


@dataclass(frozen=True, kw_only=True)
class Program:
    files: dict[str, bytes]  # by their paths on the board
    originals: dict[str, Path]  # where each of those is on this computer
    imports: set[str]  # the names that it takes from inkdot
    data_files: list[str]  # files beside it that it names in a string
    boot: bytes | None  # the boot.py beside it, unless it imports that
    needs: set[str]  # the top-level modules that it imports unconditionally, other than inkdot


def read_program(path: str | os.PathLike[str]) -> Program:
    folder = Path(path).parent
    try:
        files, imports = follow_imports({MAIN: read_text(path).encode()}, Folder(folder))
        boot = None if BOOT in files else read_present(Folder(folder), [BOOT]).get(BOOT)
    except OSError as error:
        raise FileError(f"cannot read {error.filename}, which {path} imports: {error.strerror}") from None
    originals = {name: Path(path) if name == MAIN else folder / name for name in files}
    strings, needed = set(), set()
    for name in [name for name in files if name.endswith(".py")]:
        shown = str(originals[name])
        files[name] = decode_text(files[name], shown).encode()  # MicroPython takes no byte-order mark
        tree = _checked_tree(files[name], shown)
        strings |= {node.value for node in ast.walk(tree) if isinstance(node, ast.Constant)}
        plain: list[ast.stmt] = [node for node in tree.body if isinstance(node, ast.Import | ast.ImportFrom)]
        needed |= imported(ast.Module(plain, []), name)
    if "main" in needed and (other := folder / MAIN).exists() and not other.samefile(path):
        raise FileError(f"{path} imports {other}, whose name it would take on the board; rename that")
    named = {
        text.lstrip("/") for text in strings if isinstance(text, str) and ".." not in text
    } - files.keys()
    data_files = sorted(name for name in named if os.path.isfile(folder / name))
    needs = {name for name in needed if "." not in name and not _is_ours(name)}
    return Program(
        files=files, originals=originals, imports=imports, data_files=data_files, boot=boot, needs=needs
    )


def _checked_tree(source: bytes, name: str) -> ast.Module:
    """The source's tree. On a syntax error MicroPython has the last word, but CPython explains better."""
    try:
        return ast.parse(source)
    except UNREADABLE as error:
        if not is_micropython(source):
            place = f", line {error.lineno}" if isinstance(error, SyntaxError) and error.lineno else ""
            raise FileError(f"{name}{place}: {error.args[0]}; mend that, and flash again") from None
    return parse_leniently(source)


def follow_imports(first: Mapping[str, bytes], store: Store) -> tuple[dict[str, bytes], set[str]]:
    """Those files with all in the store that they import, by path; and what they take from inkdot."""
    files, waiting, names = dict(first), list(first), set[str]()
    while waiting:
        path, new = waiting.pop(), set[str]()
        if path.endswith(".py"):  # a compiled file tells nothing
            with suppress(RecursionError):
                new = imported(parse_leniently(files[path]), path) - names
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
                if path not in (MAIN, BOOT):
                    path, data = path.removesuffix(".py") + ".mpy", compiled
        files[path] = data
    return files, warnings


def _is_ours(name: str) -> bool:
    return name.partition(".")[0] == "inkdot"
