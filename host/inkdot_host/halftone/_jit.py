"""Just-in-time compilation by Numba. Where that is missing, the same kernels run as plain Python."""

import inspect
from collections.abc import Callable
from functools import cache, wraps
from typing import Any, TypeVar, cast

import numpy as np

try:
    import numba
except (ImportError, OSError):  # it has no wheel here, or does not suit this NumPy, or LLVM cannot load
    numba = None

_Function = TypeVar("_Function", bound=Callable[..., Any])

# An index that is never negative. Numba then drops its test for that, which keeps a loop from vectorising.
unsigned: Any = np.uint64 if numba else int


def jit(function: _Function) -> _Function:
    """Compile at the first call, and keep the machine code for later runs wherever that is possible.

    A kernel may use only indexing, `len` and `shape` of its arrays, so that it can also run uncompiled.
    """
    if not numba:
        return _interpreted(function)
    try:
        return cast(_Function, numba.njit(cache=True, nogil=True)(function))
    except RuntimeError:  # neither the install folder nor the user's cache folder can be written
        return cast(_Function, numba.njit(nogil=True)(function))


def _interpreted(function: _Function) -> _Function:
    """The kernel on memoryviews. Their items are Python's numbers, which unlike NumPy's do not overflow."""

    @wraps(function)
    def run(*arguments: Any) -> Any:
        return function(*(each.data if isinstance(each, np.ndarray) else each for each in arguments))

    return cast(_Function, run)


@cache
def jit_once(kernel: Callable[..., None]) -> Callable[..., None]:
    """Compile a kernel of the firmware at run time, with the functions of its module that it calls."""
    if numba:
        for name in kernel.__code__.co_names:
            if inspect.isfunction(callee := kernel.__globals__.get(name)):
                numba.extending.register_jitable(callee)
    return jit(kernel)
