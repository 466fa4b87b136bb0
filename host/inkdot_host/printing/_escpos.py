"""ESC/POS: the firmware's own driver, run on this computer."""

from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING

import inkdot.errors
from inkdot.drivers.printer import Printer
from inkdot_host.errors import DeviceError, InkdotError
from inkdot_host.hardware import Profile
from inkdot_host.printing._ports import Port

if TYPE_CHECKING:
    from PIL import Image

_PROGRESS_ROWS = 24


class EscPosSender:
    def __init__(self, port: Port, profile: Profile, *, to_file: bool) -> None:
        settings = dict(profile.settings)
        if to_file:
            settings |= {"pacing": "none", "status": False}
        elif not port.is_serial and (settings["pacing"] == "busy" or not profile.pacing_chosen):
            settings["pacing"] = "none"  # USB and TCP hold the sender back by themselves
        self._driver = Printer(
            port,
            baud=profile.baud if port.is_serial and settings["pacing"] != "none" else None,
            busy=port.busy if settings["pacing"] == "busy" else None,
            clock=port,
            fresh=to_file,
            **settings,
        )

    def print(self, dots: "Image.Image", progress: Callable[[int, int], None] | None) -> None:
        rows, stride = memoryview(dots.tobytes()), (dots.width + 7) // 8
        try:
            self._driver.begin(height=dots.height)
            for top in range(0, dots.height, _PROGRESS_ROWS):
                bottom = min(top + _PROGRESS_ROWS, dots.height)
                self._driver.write(rows[top * stride : bottom * stride])
                if progress:
                    progress(bottom, dots.height)
            self._driver.finish()
        except inkdot.errors.DeviceError as error:
            raise DeviceError(str(error)) from None
        finally:
            with suppress(InkdotError):
                self._driver.abort()
