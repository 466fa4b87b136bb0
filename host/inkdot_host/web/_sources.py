"""The pictures that the page holds, and the library's work on them."""

import secrets
import threading

from inkdot_host import picture
from inkdot_host.errors import PictureError
from inkdot_host.picture import CachedSource, Prepared
from inkdot_host.web._job import Job, check_sides

MOST_UPLOAD_BYTES = 100_000_000
_MOST_UPLOADS, _MOST_FILES = 3, 2000


class Sources:
    """The pictures by key. One thread at a time reads them."""

    def __init__(self, first: CachedSource | None) -> None:
        self.by_key = {"first": first} if first else {}
        self._uploads: list[dict[str, CachedSource]] = []  # each has the files that were opened together
        self._lock = threading.Lock()

    def add(self, source: CachedSource, beside: str | None = None) -> str:
        """Hold a picture, alone or with the one that it is `beside`, and return its key.

        Each open tab may have pictures of its own.
        """
        with self._lock:
            if not (files := next((each for each in self._uploads if beside in each), {})):
                self._uploads.append(files)
            size = sum(len(each.getvalue()) for each in (*files.values(), source))
            if size > MOST_UPLOAD_BYTES or len(files) >= _MOST_FILES:
                limit = f"{_MOST_FILES} files and {MOST_UPLOAD_BYTES // 10**6} MB"
                raise PictureError(f"the page holds {limit} at once; give these to `host convert`")
            key = secrets.token_hex(8)
            self.by_key[key] = files[key] = source
            for old in self._uploads.pop(0) if len(self._uploads) > _MOST_UPLOADS else ():
                del self.by_key[old]
        return key

    def together(self, source: CachedSource) -> dict[str, CachedSource]:
        """The files that were opened together with this one, itself among them."""
        with self._lock:
            return next((dict(each) for each in self._uploads if source in each.values()), {"first": source})

    def overview(self, source: CachedSource, page: int, longest: int) -> "picture.Overview":
        with self._lock:
            return picture.overview(source, page, longest)

    def placement(self, job: Job) -> "picture.Placement":
        with self._lock:
            return picture.placement(job.source, job.hardware.target, job.options)

    def check_size(self, job: Job) -> None:
        target = job.hardware.target
        if job.hardware.flag == "size" and not (target.width and target.height):
            check_sides(self.placement(job).size)

    def prepare(self, job: Job) -> Prepared:
        """The job's grey. Halftoning is left to the caller, so that a slow method keeps no other waiting."""
        self.check_size(job)
        with self._lock:
            return picture.prepare(job.source, job.hardware.target, job.options)
