"""The life of a board on batteries: wake, join, fetch, show, sleep."""

import gc
from binascii import a2b_base64

import inkdot
from inkdot import timing
from inkdot._port import TYPE_CHECKING, const
from inkdot.errors import DeviceError
from inkdot.network import NetworkError, _notes, power
from inkdot.network.fetch import Fetcher
from inkdot.network.radio import Radio

if TYPE_CHECKING:
    from typing import Any

    from inkdot.network._cable import Cable

_USUAL_SECONDS = const(900)
_FIRST_RETRY_SECONDS = const(60)
_LATE_RETRY_SECONDS = const(3600)
_LONGEST_FAILURE = const(200)


def _load_likely_decoder(url: str) -> None:
    """An ESP32 must find RAM for native code before the radio takes its own, and has little for both."""
    if "jpg" in url or "jpeg" in url:
        from inkdot.pictures import jpeg  # noqa: F401
    else:
        from inkdot.pictures import png  # noqa: F401


class Cycle:
    wake_ms = 60_000  # for joining and fetching; a screenshot server may take 10 s
    break_in_ms = 30_000  # awake on USB after power-on, and again if a host drew in that time

    def __init__(self, settings: "dict[str, Any]") -> None:
        self._every = settings.get("every")
        _load_likely_decoder(settings.get("fetch", "").lower())
        self._radio = Radio(settings["ssid"], settings["password"], settings["name"])
        self._fetcher = self._fetcher_for(settings)
        self._display: Any = None
        self._cable: Cable | None = None
        self._failures = 0  # in a row
        self._report = {
            "name": settings["name"],
            "fetches": True,
            "failure": _notes.read().get("failure", ""),
        }
        if kept := power.kept():
            self._failures, self._fetcher.shown = kept
        else:
            self._open_cable()

    def run(self) -> None:
        just_powered = self._cable is not None
        while True:
            rest_ms = 1000 * self._wake()
            if self._display and self._display.kind != "epaper":  # it shows nothing while asleep
                self._open_cable()
                self._serve(rest_ms)
                continue
            if just_powered:
                just_powered = False
                self._attend()
            self._rest_display()
            power.sleep(rest_ms, [self._failures, self._fetcher.shown], self._stirred)

    def _open_cable(self) -> None:
        from inkdot.network import _cable  # waking from a deep sleep, nobody is there to need its RAM

        self._cable = self._cable or _cable.Cable(self._report)

    def _fetcher_for(self, settings: "dict[str, Any]") -> Fetcher:
        ca = a2b_base64(settings["ca"]) if "ca" in settings else None
        if "trmnl" not in settings:
            return Fetcher(settings["fetch"], ca=ca)
        from inkdot.network.trmnl import Trmnl  # few boards need it

        self._radio.wlan.active(True)  # a Pico W's address is in its radio
        return Trmnl(settings["trmnl"], self._radio.wlan.config("mac"), ca=ca)

    def _wake(self) -> int:
        """Returns the seconds until the next one."""
        gc.collect()
        try:
            self._fetch()
            self._failures = 0
        except Exception as error:  # whatever it was, the next wake may fare better
            self._note(error)
        self._report["fault"], self._report["failures"] = self._radio.fault, self._failures
        usual: int = self._every or self._fetcher.interval or _USUAL_SECONDS
        if not self._failures:
            return usual
        retry: int = min(usual, _FIRST_RETRY_SECONDS) << min(self._failures - 1, 16)
        return min(retry, max(usual, _LATE_RETRY_SECONDS))

    def _fetch(self) -> None:
        start = timing.ticks_ms()
        waiting = self._cable.ask_for_time if self._cable else None
        try:
            display = self._display = self._display or inkdot.open_display()
            display.on_wait = waiting
            self._report["address"] = self._radio.join(waiting)
            left = self.wake_ms - timing.ticks_diff(timing.ticks_ms(), start)
            self._fetcher.update(
                display, timeout_ms=left, waiting=waiting, fetched=self._radio.off, tone="board"
            )
        finally:
            self._radio.off()

    def _note(self, error: Exception) -> None:
        if isinstance(error, MemoryError):
            words = "the board ran out of memory; use http, or a simpler picture such as `host serve` makes"
        elif isinstance(error, (NetworkError, DeviceError, ValueError)):
            words = str(error)
        else:
            words = f"{type(error).__name__}: {error}"
        self._report["failure"] = words = words[:_LONGEST_FAILURE]
        self._failures += 1
        if not self._failures & (self._failures - 1):  # the 1st, 2nd, 4th and so on, to spare the flash
            _notes.write("failure", words)

    def _stirred(self) -> None:
        if self._cable and self._cable.is_called():
            self._attend()
            self._rest_display()

    def _attend(self) -> None:
        while self._serve(self.break_in_ms):
            pass

    def _serve(self, milliseconds: int) -> bool:
        try:
            drawn = bool(self._cable and self._cable.serve(self._display, milliseconds))
        except MemoryError:  # a host's call must not end the fetching
            return False
        if drawn:
            self._fetcher.shown.clear()
        return drawn

    def _rest_display(self) -> None:
        try:
            if self._display:
                self._display.sleep()
        except Exception as error:
            self._note(error)
