"""Queuing of the calls that come while a device is in use.

A job is (function, arguments, area, refresh, token). Its area is the region of a display that it draws, if
any. The token keeps two calls with the same arguments unequal, so that `remove` takes the right one.
"""

from inkdot._platform import TYPE_CHECKING
from inkdot.drivers._placement import bitmap_of, on_paper, place, show
from inkdot.drivers.device import check_refresh

if TYPE_CHECKING:
    from typing import Any

    from inkdot.drivers.display import Region


def add_picture(
    device: "Any", canvas: "Any", region: "Any", at: "Any", refresh: str, certain: bool = True
) -> "Any":
    """Queue a `show`, and return its job. Its arguments are checked now, so its caller gets any error.

    One that is not `certain`, as it may be cancelled, replaces no other picture.
    """
    check_refresh(refresh)
    bits, width, height = bitmap = bitmap_of(canvas)
    area = None
    if device.height:
        part = place(device, bitmap, region, at, True)
        area = part and part[0]
    else:
        on_paper(device, bitmap, region, at)
    # A label or a receipt may be drawn over for the next one. A whole picture is only ever made newer.
    if at is not None or not device.height:
        bitmap = bytes(bits), width, height
    return add(device, show, (device, bitmap, region, at, refresh), area, refresh, certain)


def add(
    device: "Any",
    function: "Any",
    arguments: "Any",
    area: "Region | None",
    refresh: "Any",
    certain: bool = True,
) -> "Any":
    """Queue a job, and drop those that it would paint over, so that a fast timer cannot fill the heap."""
    job = function, arguments, area, refresh, object()
    waiting = device._jobs[:]
    device._jobs.append(job)
    if certain and area and device.height:
        for earlier in waiting:
            if earlier[2] and earlier[3] == refresh and _contains(area, earlier[2]):
                remove(device, earlier)
    return job


def remove(device: "Any", job: "Any") -> None:
    """Take a job out of the queue, if it is still there."""
    try:  # not after a test, since a handler could take it out in between
        device._jobs.remove(job)
    except ValueError:
        pass


def _contains(outer: "Region", inner: "Region") -> bool:
    return all(outer[i] <= inner[i] and inner[i] + inner[i + 2] <= outer[i] + outer[i + 2] for i in (0, 1))
