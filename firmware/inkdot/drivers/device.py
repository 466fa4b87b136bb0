"""`Device`, the base class of displays and printers: it lets one update run at a time.

An interrupt handler or a second task may call in the middle of an update, and cannot wait for it. So its call
is queued as a job, which runs when the update has ended. Only then is `_queue` imported.
"""

from inkdot import timing
from inkdot._platform import TYPE_CHECKING
from inkdot.errors import DeviceError

if TYPE_CHECKING:
    from collections.abc import Callable, Iterable
    from typing import Any


class Device:
    """What displays and printers share. A subclass supplies `begin`, `write` and the hooks at the end."""

    width: int
    height: int

    levels = 2
    known = False
    updates = 0
    partials = 0
    on_wait: "Callable[[], object] | None" = None
    config: "dict[str, Any] | None" = None  # the board's, if `open_display` built this

    def __init__(self) -> None:
        self._held = False  # a job is running
        self._updating = False  # between `begin` and the end of `finish`
        self.preemptible = False  # a job may cancel the open update instead of waiting for it
        self._jobs: list[Any] = []
        self._show_now: Any = None

    def show(self, canvas: "Any", region: "Any" = None, *, at: "Any" = None, refresh: str = "auto") -> None:
        """Show a canvas or a `region` of it, with the canvas's top left corner `at` that place."""
        if self._jobs or self._in_use():
            from inkdot.drivers._queue import add_picture

            add_picture(self, canvas, region, at, refresh)
        else:
            try:  # not through `_hold`, since each further frame and closure is a search of the heap
                self._held = True
                if not self._show_now:
                    from inkdot.drivers._placement import show  # once: it takes as long as a small update

                    self._show_now = show
                self._show_now(self, canvas, region, at, refresh)
                self._held = False
            except BaseException:
                self._give_up(False)
                raise
        if self._jobs:
            self._run_jobs()

    def submit(self, job: "Callable[[], object]", covers: "str | None" = None) -> None:
        """Call `job()` with the device to itself: at once, or else after the update that is under way.

        If the job draws a whole display, `covers` is its refresh, and it replaces pictures that still wait.
        """
        if self._jobs or self._in_use():
            from inkdot.drivers._queue import add

            add(self, job, (), (0, 0, self.width, self.height) if covers else None, covers)
        else:
            self._hold(job)
        self._run_jobs()

    def finish(self) -> None:
        """Show what was written, and return once the device is done."""
        self._hold(self._finish_update)
        if self._jobs:
            self._run_jobs()

    def abort(self) -> None:
        """Give up an unfinished update, if there is one."""
        self._hold(self._abort_update)
        self._run_jobs()

    def sleep(self) -> None:
        """Draw as little current as possible until the next update."""
        if not self._held:
            self.abort()
        self.submit(self.power_down)

    def assume(self, canvas: "Any", partials: int = 0) -> None:
        """Say that e-paper still shows `canvas`, after so many partial refreshes. Others ignore this."""

    def is_updating(self) -> bool:
        """Whether an update is under way that another has to wait for."""
        return self._updating and not self.preemptible

    def _in_use(self) -> bool:
        return self._held or (self._updating and not self.preemptible)

    def _open_update(self) -> None:
        """Cancel any unfinished update, and count a new one."""
        if self._updating or self._jobs:
            if self._held and self.is_updating():
                raise DeviceError("another update is under way; use show(), which waits for its turn")
            self.abort()
        self.preemptible = False
        self._updating = True
        self.updates += 1

    def _hold(self, job: "Callable[[], object]") -> None:
        """Run a job, during which others are queued. If it fails, so does the update."""
        held = self._held
        try:
            self._held = True
            job()
            self._held = held
        except BaseException:
            self._give_up(held)
            raise

    def _give_up(self, held: bool) -> None:
        try:
            if self.is_updating():
                self._abort_update()
        finally:
            self._held = held

    def _run_jobs(self) -> None:
        while self._jobs and not self._in_use():
            self._hold(self._run_next)

    def _run_next(self) -> None:
        if self._jobs:  # a handler may have run them all since the caller looked
            job, arguments, _, _, _ = self._jobs.pop(0)
            job(*arguments)

    # The hooks

    def _finish_update(self) -> None:
        raise NotImplementedError

    def _abort_update(self) -> None:
        raise NotImplementedError

    def power_down(self) -> None:
        """Enter the state of least current."""


def sleep_through(pauses: "Iterable[int]") -> None:
    """Run a driver's steps to their end, sleeping between them."""
    for pause in pauses:
        if pause:
            timing.sleep_ms(pause)


def check_refresh(refresh: str) -> None:
    if refresh not in ("auto", "full", "fast", "partial"):
        raise ValueError("refresh must be auto, full, fast or partial")
