"""Compiling a program, with the changes that make CPython treat it as a board would.

The compiled code calls the builtins below, whose names no program can type.
"""

import __future__

import ast
import re
from types import CodeType
from typing import Any

from inkdot_host.programs._micropython._coroutines import Coroutines

NOW = "<now>"  # gives the time, as a `while` loop is entered
TURN = "<turn>"  # takes that time at each turn of the loop, or None if the loop only counts
CALL = "<call>"  # opens each function
GUARD = "<guard>"  # opens each `except` and `finally`, and says whether to raise the exception again
IMPORT = "<import>"  # stands for `__import__`, which CPython's own code calls too
SUPER = "<super>"  # takes what `super` gives
BYTE_ORDER = "<byte order>"  # takes that argument of `to_bytes` and `from_bytes`

_NAME_FIELDS = ("id", "attr", "arg", "name", "asname")
_INDENT = re.compile(r"^[ \t]+", re.MULTILINE)
_IMPORT_WITH_LAST_COMMA = re.compile(r"^([ \t]*from +\S+ +import [\w ,]+),(?=[ \t]*(#.*)?\r?$)", re.MULTILINE)


def compile_program(source: bytes, filename: str) -> CodeType:
    """MicroPython never evaluates an annotation."""
    tree = _Dialect().visit(Coroutines().visit(_parse(source.decode("utf-8-sig", "replace"), filename)))
    flags = __future__.annotations.compiler_flag
    code: CodeType = compile(ast.fix_missing_locations(tree), filename, "exec", flags, dont_inherit=True)
    return code


def own_super(found: Any) -> Any:
    """MicroPython's `super` leads to a class's own first base, never to a sibling among the object's."""
    order = found.__self_class__.__mro__
    return super(order[order.index(found.__thisclass__.__mro__[1]) - 1], found.__self__)


def _parse(text: str, filename: str) -> ast.Module:
    """MicroPython's parser also takes a comma after an import's names, and tabs mixed with spaces."""
    text = _IMPORT_WITH_LAST_COMMA.sub(r"\1", text)
    try:
        return ast.parse(text, filename)
    except TabError:
        return ast.parse(_INDENT.sub(lambda indent: indent[0].expandtabs(), text), filename)


def _call(name: str, *arguments: ast.expr) -> ast.Call:
    return ast.Call(ast.Name(name, ast.Load()), list(arguments), [])


def _statement(call: ast.Call, place: ast.AST) -> ast.stmt:
    return ast.copy_location(ast.Expr(call), place)


class _Dialect(ast.NodeTransformer):
    def visit(self, node: ast.AST) -> Any:
        """Rename each `__name`, which MicroPython does not mangle in a class, so that CPython does not."""
        for field in _NAME_FIELDS:
            if isinstance(name := getattr(node, field, None), str):
                setattr(node, field, _unmangled(name))
        if isinstance(node, ast.Global | ast.Nonlocal):
            node.names = [_unmangled(name) for name in node.names]
        return super().visit(node)

    def visit_Name(self, node: ast.Name) -> ast.Name:
        node.id = IMPORT if node.id == "__import__" else node.id
        return node

    def visit_ClassDef(self, node: ast.ClassDef) -> list[ast.stmt]:
        """A `const` in a class is known to the rest of its module too."""
        self.generic_visit(node)
        shared = [
            ast.copy_location(ast.Assign(line.targets, line.value), line)
            for line in node.body
            if isinstance(line, ast.Assign) and ast.unparse(line.value).startswith("const(")
        ]
        return [*shared, node]

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.FunctionDef:
        self.generic_visit(node)
        if not node.decorator_list:  # native code is quicker
            node.body.insert(0, _statement(_call(CALL), node))
        return node

    def visit_While(self, node: ast.While) -> list[ast.stmt]:
        counts = _counts(node)
        self.generic_visit(node)
        if counts:
            node.body.insert(0, _statement(_call(TURN, ast.Constant(None)), node))
            return [node]
        entered = f"<loop {node.lineno}>"
        node.body.insert(0, _statement(_call(TURN, ast.Name(entered, ast.Load())), node))
        return [ast.copy_location(ast.Assign([ast.Name(entered, ast.Store())], _call(NOW)), node), node]

    def visit_Try(self, node: ast.Try) -> ast.Try:
        self.generic_visit(node)
        for body in (*(handler.body for handler in node.handlers), node.finalbody):
            if body:
                body.insert(0, ast.copy_location(ast.If(_call(GUARD), [ast.Raise()], []), body[0]))
        return node

    def visit_Call(self, node: ast.Call) -> ast.Call:
        self.generic_visit(node)
        if isinstance(node.func, ast.Name) and node.func.id == "super":
            return ast.copy_location(_call(SUPER, node), node)
        # To MicroPython any byte order but "little" is big, and a third argument of `from_bytes` is idle.
        if isinstance(node.func, ast.Attribute) and len(node.args) > 1:
            if ast.unparse(node.func) == "int.from_bytes":
                node.args[1:] = [_call(BYTE_ORDER, node.args[1])]
            elif node.func.attr == "to_bytes" and isinstance(node.args[1], ast.Constant):
                node.args[1] = _call(BYTE_ORDER, node.args[1])
        return node


def _unmangled(name: str) -> str:
    return f"_0{name}" if name.startswith("__") and not name.endswith("__") else name


def _counts(loop: ast.While) -> bool:
    """Whether each turn does arithmetic on a variable of the loop's test. Any other loop may be waiting."""
    tested = {node.id for node in ast.walk(loop.test) if isinstance(node, ast.Name)}
    for line in loop.body:
        if isinstance(line, ast.Assign | ast.AugAssign):
            nodes = list(ast.walk(line))
            stored = {node.id for node in nodes if isinstance(node, ast.Name) and type(node.ctx) is ast.Store}
            if stored & tested and not any(isinstance(node, ast.Call) for node in nodes):
                return True
    return False
