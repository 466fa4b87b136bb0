"""`Display.show_async`: the steps of `show`, with the driver's pauses awaited instead of slept."""

import asyncio

from inkdot import timing
from inkdot._platform import MICROPYTHON, TYPE_CHECKING, const
from inkdot.drivers import _placement, _queue

if TYPE_CHECKING:
    from typing import Any

    from inkdot.drivers.display import Display, Pauses

_POLL_MS = const(5)
_CHUNK_BYTES = const(2048)  # 4 ms at e-paper's usual 4 MHz

if TYPE_CHECKING or not MICROPYTHON:

    async def _sleep_ms(duration: int) -> None:
        """On a PC the board's time is the simulator's, of which asyncio knows nothing."""
        for left in range(duration, -1, -_POLL_MS):
            timing.sleep_ms(min(left, _POLL_MS))
            await asyncio.sleep(0)

else:
    _sleep_ms = asyncio.sleep_ms


async def show(display: "Display", canvas: "Any", region: "Any", at: "Any", refresh: str) -> None:
    """Queue the picture, and work through the queue whenever nobody else has the display.

    Cancelled, it drops its picture if that still waits. An update that has started runs to its end first,
    since a waveform that is cut short leaves charge in the panel.
    """
    own = _queue.add_picture(display, canvas, region, at, refresh, False)
    cancelled = None
    while display._jobs or display._in_use():
        if display._in_use():
            if cancelled:
                break
            pauses: Any = (_POLL_MS,)
        else:
            pauses = _run_next(display)
        try:
            for pause in pauses:
                try:
                    await _sleep_ms(pause)
                except asyncio.CancelledError as error:
                    cancelled = error
                    _queue.remove(display, own)
        finally:
            if not isinstance(pauses, tuple):
                pauses.close()
    if cancelled:
        raise cancelled
    await _sleep_ms(0)  # even an unchanged picture gives the other tasks a turn


def _run_next(display: "Display") -> "Pauses":
    """Hold the display, and run the first job of its queue."""
    try:
        display._held = True
        if display._jobs and display._jobs[0][0] is _placement.show:
            yield from _show(*display._jobs.pop(0)[1])
        else:
            display._run_next()
    except BaseException:
        display.abort()
        raise
    finally:
        display._held = False


def _show(display: "Display", bitmap: "Any", region: "Any", at: "Any", refresh: str) -> "Pauses":
    part = _placement.place(display, bitmap, region, at, display.known)
    if not part:
        return
    region, rows, stride, skip = part
    yield from display._begin_region(region, refresh, 2)
    # A copy takes the rows in one go, so that no task draws between them. The bus would take too long.
    step = region[3] if display.align == (1, 1) else _CHUNK_BYTES // stride or 1
    for first in range(0, region[3], step):
        count = min(step, region[3] - first)
        display._lay(rows[first * stride : (first + count) * stride], count, stride, skip)
        yield 0
    yield from display.end_update() or ()
    display._close_update()
