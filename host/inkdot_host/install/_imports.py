"""The modules that Python source imports, found without running it."""

import ast
import re
from collections.abc import Iterator
from contextlib import suppress

UNREADABLE = (SyntaxError, ValueError, RecursionError)  # what `ast.parse` raises
_IMPORT_OR_STRING = re.compile(
    rb"""(?:\bfrom[ \t]+[\w.]+[ \t]+)?\bimport\b[ \t]*(?:\([^)]*\)|(?:[\w.,* \t]|\\\r?\n)+)"""
    rb"""|"[^"\n]*"|'[^'\n]*'"""
)


def parse_leniently(source: bytes) -> ast.Module:
    """The tree, or else that of its imports and strings alone: MicroPython's grammar is looser."""
    with suppress(*UNREADABLE):
        return ast.parse(source)
    body: list[ast.stmt] = []
    for piece in _IMPORT_OR_STRING.findall(re.sub(rb"(?m)^[ \t]*#.*", b"", source)):
        with suppress(*UNREADABLE):
            body += ast.parse(piece.rstrip(b", \t")).body
    return ast.Module(body, [])


def module_name(path: str) -> str:
    """The name under which a board imports the file at that path."""
    return path.removeprefix("lib/").rpartition(".")[0].removesuffix("/__init__").replace("/", ".")


def _with_packages(name: str) -> list[str]:
    """`a`, `a.b` and `a.b.c` for `a.b.c`: all that its import loads."""
    parts = name.split(".")
    return [".".join(parts[:end]) for end in range(1, len(parts) + 1)]


def running_nodes(tree: ast.AST) -> Iterator[ast.AST]:
    """As `ast.walk`, less what `if TYPE_CHECKING:` guards."""
    yield tree
    if isinstance(tree, ast.If) and ast.unparse(tree.test).endswith("TYPE_CHECKING"):
        children: list[ast.AST] = [*tree.orelse]
    else:
        children = [*ast.iter_child_nodes(tree)]
    for child in children:
        yield from running_nodes(child)


def imported(tree: ast.AST, path: str) -> set[str]:
    """The full names that the file at `path` may import, in functions too. Not every one is a module."""
    names = set()
    for node in running_nodes(tree):
        match node:
            case ast.Import(names=aliases):
                names |= {alias.name for alias in aliases}
            case ast.ImportFrom(module=module, names=aliases, level=level):
                above = path.removeprefix("lib/").split("/")[:-level] if level else []
                names |= {".".join(filter(None, (*above, module, alias.name))) for alias in aliases}
            case ast.Call(func=ast.Name(id="__import__"), args=[ast.Constant(value=str(name)), *_]):
                names |= {name} if all(map(str.isidentifier, name.split("."))) else set()
    return {each for name in names for each in _with_packages(name.removesuffix(".*"))}
