"""`EPaper.assume`: putting the picture that a panel still shows back into its controller's RAMs."""

from inkdot._platform import TYPE_CHECKING
from inkdot.drivers._placement import bitmap_of
from inkdot.drivers.device import sleep_through

if TYPE_CHECKING:
    from typing import Any

    from inkdot.drivers.epaper import EPaper


def assume(display: "EPaper", canvas: "Any", partials: int) -> None:
    bits, width, height = bitmap_of(canvas)
    if (width, height) != (display.width, display.height):
        raise ValueError(f"the canvas must be {display.width}x{display.height}, as the display is")
    if not isinstance(partials, int) or partials < 0:
        raise ValueError(f"partials must be a whole number from 0 up, not {partials!r}")
    stride = (width + 7) >> 3

    def restore() -> None:
        display._open_update()
        display.known = False
        display.region = 0, 0, width, height
        sleep_through(display.restarting())
        display.sink = sink = display._default_sink
        for ram in display.rams[:1] if display._shadow else display.rams:
            display._targets = [ram]
            sink.start(display.region)
            (display._inverter or sink).lay(memoryview(bits)[: stride * height], height, stride, 0)
        if display._shadow:
            sleep_through(display._shadow.put(display.rams, display.region))
        if display.panel.red:
            sleep_through(display._fill(display.RED_RAM, 0x00))
        display.partials = partials
        display._assumed = display._stays_known = True
        display._close_update()

    display.submit(restore)
