"""Sending what the page shows, as a series of reports."""

import queue
import threading
from collections.abc import Callable, Iterator

from PIL import Image

from inkdot_host.device import connect
from inkdot_host.errors import BoardError, InkdotError, OptionError, PortError
from inkdot_host.halftone import halftone
from inkdot_host.picture import Prepared
from inkdot_host.printing import open_printer
from inkdot_host.web._job import Job

# The share that is done; then at the end an error, what a simulator shows, or None.
Report = float | InkdotError | Image.Image | None

_busy = threading.Lock()  # simulated boards share one `machine`, and a real port opens only once


def send(job: Job, prepared: Prepared) -> Iterator[Report]:
    """It runs to its end even if the page is closed, so that no print stops halfway."""
    if job.hardware.flag == "size":
        raise OptionError("nothing can be sent to a size; choose a board or a printer")
    if not _busy.acquire(blocking=False):
        raise PortError("a picture is being sent already; wait for it")
    reports: queue.SimpleQueue[Report] = queue.SimpleQueue()

    def work() -> None:
        outcome: Report = InkdotError("sending failed; the terminal has the details")
        try:
            deliver = _print if job.hardware.flag == "printer" else _show
            outcome = deliver(job, prepared, lambda done, total: reports.put(done / max(total, 1)))
        except InkdotError as error:
            outcome = error
        finally:
            _busy.release()
            reports.put(outcome)

    def follow() -> Iterator[Report]:
        while isinstance(report := reports.get(), float):
            yield report
        yield report

    threading.Thread(target=work, daemon=True).start()
    return follow()


def _show(job: Job, prepared: Prepared, progress: Callable[[int, int], None]) -> Image.Image | None:
    simulated = job.port == "sim"
    with connect(job.port, board=job.hardware.value if simulated else None) as device:
        theirs, ours = device.target, job.hardware.target
        if (theirs.kind, theirs.width, theirs.height) != (ours.kind, ours.width, ours.height):
            raise BoardError(
                f"the board on {job.port} is set up as {device.info.board or 'another display'}, not "
                f"{job.hardware.value}; choose that from the list, or start the page with --board FILE"
            )
        if prepared.options.levels > theirs.levels:
            raise OptionError(f"the board on {job.port} shows {theirs.levels} levels; choose fewer")
        device.send_prepared(prepared, "auto", progress)
        return device.glass() if simulated else None


def _print(job: Job, prepared: Prepared, progress: Callable[[int, int], None]) -> Image.Image | None:
    with open_printer(job.port, printer=job.hardware.value, label=job.hardware.label) as printer:
        printer.send(halftone(prepared.grey, prepared.options), method="threshold", progress=progress)
        return printer.glass() if job.port == "sim" else None
