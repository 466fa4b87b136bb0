"""The pictures that the page holds, and the library's work on them."""

import secrets
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from inkdot_host import picture
from inkdot_host.picture import Kept, Prepared
from inkdot_host.web._job import Job

_MOST_UPLOADS = 3


class Studio:
    def __init__(self, first: Kept | None) -> None:
        self.sources = {"first": first} if first else {}
        self._lock = threading.RLock()

    @contextmanager
    def turn(self) -> Iterator[list[str]]:
        """One thread at a time may read a source, or gather warnings. They are in the list at the end."""
        said: list[str] = []
        with (
            self._lock,
            warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught,
        ):
            yield said
            said += dict.fromkeys(str(each.message) for each in caught or () if each.category is UserWarning)

    def hold(self, source: Kept) -> str:
        """Its key. Each open tab may have a picture of its own, and the oldest gives way."""
        with self._lock:
            self.sources[key := secrets.token_hex(8)] = source
            for old in [each for each in self.sources if each != "first"][:-_MOST_UPLOADS]:
                del self.sources[old]
        return key

    def prepare(self, job: Job) -> tuple[Prepared, list[str]]:
        """The halftoning is left to the caller, so that a slow method keeps no other request waiting."""
        with self.turn() as said:
            prepared = picture.prepare(job.source, job.hardware.target, job.options)
        return prepared, said
