"""The duty cycle of a board on batteries: wake, join, fetch, show, sleep."""

import gc
from binascii import a2b_base64

import inkdot
from inkdot import configuration, timing
from inkdot._platform import TYPE_CHECKING, const
from inkdot.errors import DeviceError
from inkdot.network import NetworkError, _notes, power
from inkdot.network.fetch import Fetcher
from inkdot.network.radio import Radio

if TYPE_CHECKING:
    from typing import Any

    from inkdot.network._usb import UsbSerial
    from inkdot.network.button import WakeButton

_DEFAULT_SECONDS = const(900)
_FIRST_RETRY_SECONDS = const(60)
_MAX_RETRY_SECONDS = const(3600)
_MAX_MESSAGE = const(240)


def _load_likely_decoder(url: str) -> None:
    """Import the decoder that the URL suggests. An ESP32 must place native code before the radio starts."""
    if "jpg" in url or "jpeg" in url:
        from inkdot.pictures import jpeg  # noqa: F401
    else:
        from inkdot.pictures import png  # noqa: F401


def _board_config() -> "dict[str, Any]":
    try:
        return configuration.read()
    except DeviceError:  # opening the display reports it
        return {"pins": {}}


class Cycle:
    wake_ms = 60_000  # for joining and fetching; a screenshot server may take 10 s
    usb_window_ms = 30_000  # awake on USB after power-on, and again if a host drew in that time

    def __init__(self, settings: "dict[str, Any]") -> None:
        self._every = settings.get("every")
        config = _board_config()
        self._button: WakeButton | None = None
        if "wake" in config["pins"]:
            from inkdot.network import button  # a board without one loads none of it

            self._button = button.WakeButton(config)
        self._battery_config = config if "battery" in config else None
        self._measure_battery()
        _load_likely_decoder(settings.get("fetch", "").lower())
        self._radio = Radio(settings["ssid"], settings["password"], settings["name"], settings.get("country"))
        self._fetcher = self._fetcher_for(settings)
        self._display: Any = None
        self._usb: UsbSerial | None = None
        self._failures = 0  # in a row
        self._report = {
            "name": settings["name"],
            "fetches": True,
            "insecure": settings.get("insecure", False),
            "failure": _notes.read().get("failure", ""),
        }
        if kept := power.kept():
            self._failures, self._fetcher.shown = kept
        else:
            self._open_usb()

    def run(self) -> None:
        just_powered = self._usb is not None
        while True:
            sleep_ms = 1000 * self._wake()
            if self._button:  # a press during the fetch has had its effect
                self._button.pressed = False
            if self._display and self._display.kind != "epaper":  # it shows nothing while asleep
                self._open_usb()
                self._serve(sleep_ms)
                continue
            if just_powered:
                self._serve_until_idle()
                just_powered = bool(self._button and self._button.pressed)  # which cut that time short
            if wait := min(self._radio.leave(), sleep_ms):  # until the radio may lose its power
                self._serve(wait)
                sleep_ms -= wait
            if sleep_ms and not (self._button and self._button.pressed):
                self._radio.off()
                self._sleep_display()
                power.sleep(sleep_ms, [self._failures, self._fetcher.shown], self._on_wake, self._button)
                self._measure_battery()

    def _measure_battery(self) -> None:
        """A Pico W can do that only while its radio is off, and keeps the result for later."""
        if self._battery_config and self._battery_config["mcu"].startswith("rp2"):
            inkdot.battery(self._battery_config)

    def _open_usb(self) -> None:
        from inkdot.network import _usb  # waking from a deep sleep, nobody is there to need its RAM

        self._usb = self._usb or _usb.UsbSerial(self._report)

    def _fetcher_for(self, settings: "dict[str, Any]") -> Fetcher:
        ca = a2b_base64(settings["ca"]) if "ca" in settings else None
        insecure = settings.get("insecure", False)
        if "trmnl" not in settings:
            return Fetcher(settings["fetch"], ca=ca, insecure=insecure)
        from inkdot.network.trmnl import Trmnl  # few boards need it

        self._radio.wlan.active(True)  # a Pico W's address is in its radio
        return Trmnl(settings["trmnl"], self._radio.wlan.config("mac"), ca=ca, insecure=insecure)

    def _wake(self) -> int:
        """Fetch and show once. Returns the seconds to sleep, with exponential backoff after failures."""
        gc.collect()
        try:
            self._fetch()
            self._failures = 0
        except Exception as error:  # whatever it was, the next wake may fare better
            self._record_failure(error)
        self._report["fault"], self._report["failures"] = self._radio.fault, self._failures
        interval: int = self._every or self._fetcher.interval or _DEFAULT_SECONDS
        if not self._failures:
            return interval
        retry: int = min(interval, _FIRST_RETRY_SECONDS) << min(self._failures - 1, 16)
        return min(retry, max(interval, _MAX_RETRY_SECONDS))

    def _fetch(self) -> None:
        start = timing.ticks_ms()
        waiting = self._usb.keep_alive if self._usb else None
        try:
            display = self._display = self._display or inkdot.open_display()
            display.on_wait = waiting
            self._report["address"] = self._radio.join(waiting)
            left = self.wake_ms - timing.ticks_diff(timing.ticks_ms(), start)
            self._fetcher.update(
                display, timeout_ms=left, waiting=waiting, fetched=self._radio.leave, tone="board"
            )
        finally:
            self._radio.leave()

    def _record_failure(self, error: Exception) -> None:
        if isinstance(error, MemoryError):
            message = "the board ran out of memory; use http, or a simpler picture such as `host serve` makes"
        elif isinstance(error, (NetworkError, DeviceError, ValueError)):
            message = str(error)
        else:
            message = f"{type(error).__name__}: {error}"
        self._report["failure"] = message = message[:_MAX_MESSAGE]
        self._failures += 1
        if not self._failures & (self._failures - 1):  # at powers of two only, to spare the flash
            _notes.write("failure", message)
            if issuers := getattr(error, "issuers", None):  # by which `host flash` finds the missing root
                _notes.write("issuers", issuers)

    def _on_wake(self) -> None:
        if self._usb and self._usb.has_input():
            self._serve_until_idle()
            self._sleep_display()

    def _serve_until_idle(self) -> None:
        while self._serve(self.usb_window_ms):
            pass

    def _serve(self, milliseconds: int) -> bool:
        try:
            drawn = bool(self._usb and self._usb.serve(self._display, milliseconds, self._button))
        except MemoryError:  # a host's call must not end the fetching
            return False
        if drawn:
            self._fetcher.shown.clear()
        return drawn

    def _sleep_display(self) -> None:
        try:
            if self._display:
                self._display.sleep()
        except Exception as error:
            self._record_failure(error)
