"""A source that remembers the costly stages of its way to dots, for someone who tries option after option."""

import io
import warnings
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

_Result = TypeVar("_Result")
_MOST_RESULTS = 3  # of each stage: enough to go back and forth between `auto` and a named method


class Kept(io.BytesIO):
    """A picture file in memory. It gives the dots and warnings of any other, to one thread at a time."""

    def __init__(self, data: bytes, name: str) -> None:
        super().__init__(data)
        self.name = name
        self.stages: dict[str, dict[Hashable, tuple[Any, list[warnings.WarningMessage]]]] = {}


def stage(source: object, name: str, key: Hashable, make: Callable[[], _Result]) -> _Result:
    """What `make` gives, which must follow from the source and `key` alone, and never be changed in place."""
    if not isinstance(source, Kept):
        return make()
    results = source.stages.setdefault(name, {})
    if key not in results:
        with warnings.catch_warnings(record=True, action="always") as warned:
            results[key] = make(), warned or []
    results[key] = results.pop(key)  # the most recent comes last
    if len(results) > _MOST_RESULTS:
        del results[next(iter(results))]
    result: _Result = results[key][0]
    for warning in results[key][1]:
        warnings.warn(warning.message, stacklevel=2)
    return result
