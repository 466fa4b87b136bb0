"""MicroPython's `asyncio`: CPython's own, with one loop that runs on the simulated clock."""

import asyncio
import math
import selectors
from collections.abc import Awaitable, Callable, Coroutine
from typing import Any

from inkdot_host.programs._micropython._coroutines import coroutine
from inkdot_host.sim import MICROSECOND, SECOND, Clock

_SWITCH_TIME = 100 * MICROSECOND  # about what a Pico's scheduler takes
_UNCHANGED = ("CancelledError", "Event", "Lock", "TimeoutError", "current_task", "sleep")


def _runnable(target: Any) -> Any:
    """A task or a coroutine as it is, and a generator as a coroutine."""
    return target if isinstance(target, asyncio.Future | Coroutine) else coroutine(target)


class _ClockSelector(selectors.SelectSelector):
    def __init__(self, clock: Clock) -> None:
        super().__init__()
        self._clock = clock

    def select(self, timeout: float | None = None) -> list[Any]:
        """Return early after each alarm, as its handler may have woken a task."""
        clock = self._clock
        if timeout == 0:
            clock.advance(_SWITCH_TIME)
        else:
            clock.advance_to_alarm(None if timeout is None else clock.now + math.ceil(timeout * SECOND))
        return []


class _Task(asyncio.Task[Any]):
    """A task that reports its exception at once if nothing waits for it. CPython's would when collected."""

    _awaited = False

    def __init__(self, target: Any, loop: asyncio.AbstractEventLoop) -> None:
        super().__init__(_runnable(target), loop=loop)
        super().add_done_callback(_Task._report)

    def add_done_callback(self, *arguments: Any, **options: Any) -> None:
        self._awaited = True
        super().add_done_callback(*arguments, **options)

    def _report(self) -> None:
        if not self.cancelled() and (error := self.exception()) and not self._awaited:
            context = {"message": "Task exception wasn't retrieved", "exception": error, "future": self}
            self.get_loop().call_exception_handler(context)


class Loop(asyncio.SelectorEventLoop):
    """`fail` gets the exception of a task, unless the program has set a handler of its own."""

    def __init__(self, clock: Clock, fail: Callable[[BaseException], object]) -> None:
        self._clock, self._fail = clock, fail
        self._tasks: set[_Task] = set()
        super().__init__(_ClockSelector(clock))

    def time(self) -> float:
        return self._clock.now / SECOND

    def create_task(self, coro: Any, **options: Any) -> _Task:
        task = _Task(coro, self)
        self._tasks = {task, *(each for each in self._tasks if not each.done())}  # CPython would drop them
        return task

    def run_until_complete(self, future: Any) -> Any:
        """As on a board, `stop` ends only `run_forever`."""
        task = asyncio.ensure_future(_runnable(future), loop=self)
        while True:
            try:
                return super().run_until_complete(task)
            except RuntimeError:
                if task.done() or self.is_running():
                    raise

    def default_exception_handler(self, context: dict[str, Any]) -> None:
        if isinstance(context.get("exception"), Exception) and not self.is_closed():
            self._fail(context["exception"])

    def close(self) -> None:
        """Do nothing, as on a board."""

    def discard(self) -> None:
        """End the tasks now. Left to the garbage collector, their clean-up would disturb a later program."""
        super().close()
        for task in self._tasks:
            try:
                task.get_coro().close()
            except BaseException:
                continue


class ThreadSafeFlag(asyncio.Event):
    async def wait(self) -> None:  # type: ignore[override]
        await super().wait()
        self.clear()


def asyncio_names(loop: Loop) -> dict[str, Any]:
    asyncio.set_event_loop(loop)

    def wait_for(target: Any, timeout: float | None) -> Awaitable[Any]:
        return asyncio.wait_for(_runnable(target), timeout)

    return {name: getattr(asyncio, name) for name in _UNCHANGED} | {
        "Task": asyncio.Task,
        "ThreadSafeFlag": ThreadSafeFlag,
        "create_task": loop.create_task,
        "gather": lambda *targets, **options: asyncio.gather(*map(_runnable, targets), **options),
        "get_event_loop": lambda *sizes: loop,
        "new_event_loop": lambda: _emptied(loop),
        "run": loop.run_until_complete,
        "sleep_ms": lambda duration: asyncio.sleep(duration / 1000),
        "wait_for": wait_for,
        "wait_for_ms": lambda target, timeout: wait_for(target, timeout / 1000),
    }


def _emptied(loop: Loop) -> Loop:
    for task in asyncio.all_tasks(loop):
        task.cancel()
    return loop
