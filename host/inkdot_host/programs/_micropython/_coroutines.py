"""MicroPython's coroutines, which are generators: `await` is `yield from`, and any function may use it."""

import ast
import types
from collections.abc import Awaitable, Generator, Iterable
from typing import Any

AWAITABLE = "<awaitable>"  # the builtin that takes what follows `await`
ITERABLE = "<iterable>"  # and what follows `yield from`

_Function = ast.FunctionDef | ast.AsyncFunctionDef


def iterable(target: Any) -> Iterable[Any]:
    """What `yield from` can run. An `__iter__` that awaits has become a coroutine, which `iter` refuses."""
    steps = type(target).__iter__(target) if hasattr(type(target), "__iter__") else target
    return steps.__await__() if isinstance(steps, types.CoroutineType) else steps


@types.coroutine
def _delegate(target: Any) -> Generator[Any, Any, Any]:
    return (yield from iterable(target))


def awaitable(target: Any) -> Awaitable[Any]:
    return target if isinstance(target, types.CoroutineType) else _delegate(target)


async def coroutine(target: Any) -> Any:
    return await awaitable(target)


def _awaits(node: ast.AST) -> bool:
    """Whether it does so itself, and not in a function that it defines."""
    return any(
        isinstance(child, ast.Await | ast.AsyncWith | ast.AsyncFor) or _awaits(child)
        for child in ast.iter_child_nodes(node)
        if not isinstance(child, _Function)
    )


class Coroutines(ast.NodeTransformer):
    """Makes each function that awaits `async`, and lets either keyword take a generator or a coroutine."""

    _is_async = False

    def visit_FunctionDef(self, node: _Function) -> _Function:
        if _awaits(node):
            node = ast.AsyncFunctionDef(**vars(node))
        outer, self._is_async = self._is_async, isinstance(node, ast.AsyncFunctionDef)
        self.generic_visit(node)
        self._is_async = outer
        return node

    visit_AsyncFunctionDef = visit_FunctionDef

    def visit_Await(self, node: ast.Await | ast.YieldFrom) -> ast.expr:
        awaits = self._is_async or isinstance(node, ast.Await)
        keyword, adapter = (ast.Await, AWAITABLE) if awaits else (ast.YieldFrom, ITERABLE)
        adapted = ast.Call(ast.Name(adapter, ast.Load()), [self.visit(node.value)], [])
        return ast.copy_location(keyword(adapted), node)

    visit_YieldFrom = visit_Await
