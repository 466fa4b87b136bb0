"""A client of TRMNL's device API, as Terminus and `host serve` offer it."""

import json
from binascii import crc32

from inkdot._platform import TYPE_CHECKING, const
from inkdot.network import NetworkError, _notes
from inkdot.network._http import resolve, split_url
from inkdot.network.fetch import Fetcher

if TYPE_CHECKING:
    from typing import Any

_MAX_ANSWER = const(4096)
_MAX_KEY = const(200)
_MIN_SECONDS = const(5)
_MAX_SECONDS = const(604_800)
_UNREGISTERED = const(202)
_REFUSALS = (401, 403, 404)
# The level of TRMNL's own firmware that we stand for. Below it LaraPaper sends a BMP in place of a PNG.
_FIRMWARE_LEVEL = "1.5.2"


class Trmnl(Fetcher):
    """A `Fetcher` that asks the server at `url` what to show, as the device with the address `mac`.

    The key that the server issues is kept in flash. Its orders to update or erase are never read.
    """

    def __init__(self, url: str, mac: bytes, *, ca: "bytes | None" = None, insecure: bool = False) -> None:
        super().__init__(url.rstrip("/"), ca=ca, insecure=insecure)
        self._id = ":".join([f"{byte:02X}" for byte in mac])
        self._identity = {"ID": self._id, "FW-Version": _FIRMWARE_LEVEL, "Model": "inkdot"}
        server, key = _notes.read().get("trmnl", ("", ""))
        self._registered = server == self.url
        if self._registered and key:
            self._identity["Access-Token"] = key

    def _update(self, display: "Any", options: "dict[str, Any]") -> bool:
        self._identity["Width"], self._identity["Height"] = str(display.width), str(display.height)
        if "battery" in (getattr(display, "config", None) or ()):
            from inkdot._battery import millivolts

            if (level := millivolts(display.config)) is not None:
                self._identity["Battery-Voltage"] = f"{level // 1000}.{level % 1000:03}"
        answer = self._call_api("display") if self._registered else {}
        if not _has_picture(answer):  # the server may have forgotten us
            setup = self._set_up()
            answer = self._call_api("display")
            if not _has_picture(answer):
                raise NetworkError(split_url(self.url)[1] + self._diagnosis(setup, answer.get("status")))
        try:
            self.interval = max(_MIN_SECONDS, min(int(answer["refresh_rate"]), _MAX_SECONDS))
        except (KeyError, ValueError, TypeError, OverflowError):
            self.interval = None
        # The name changes with the picture.
        name = crc32(str(answer["filename"]).encode()) if answer.get("filename") else None
        if name is not None and name == self.shown.get("filename"):
            return False
        refreshed = self._show(display, resolve(self.url + "/", answer["image_url"]), options)
        self.shown["filename"] = name
        return refreshed

    def _set_up(self) -> "dict[str, Any]":
        answer = self._call_api("setup")
        key = answer.get("api_key")
        if isinstance(key, str) and 0 < len(key) <= _MAX_KEY:  # a device that it knows gets none
            self._identity["Access-Token"] = key
        if answer.get("status", 200) == 200:
            self._registered = True
            _notes.write("trmnl", [self.url, self._identity.get("Access-Token", "")])
        return answer

    def _diagnosis(self, setup: "dict[str, Any]", status: "Any") -> str:
        """Why the server names no picture, from its answer to setup and its status for display."""
        setup_status = setup.get("status", 200)
        if setup_status == 200 and not setup.get("api_key") and status in _REFUSALS:
            return (
                f" knows {self._id} already, and withholds its API key; look that up there, "
                + "and give it when `host flash --trmnl URL` asks, or in INKDOT_TRMNL_KEY"
            )
        if setup_status in _REFUSALS or status in _REFUSALS or status == _UNREGISTERED:
            return f" does not know this device; register {self._id} there, or check the address"
        return f" names no picture (status {status}); check the server"

    def _call_api(self, route: str) -> "dict[str, Any]":
        with self._get(f"{self.url}/api/{route}") as response:
            if response.status != 200:
                return {"status": response.status}
            text = response.read(_MAX_ANSWER + 1)
        if len(text) > _MAX_ANSWER:
            raise NetworkError(
                f"{response.host} answers with over 4 kB, too much for TRMNL's API; check the address"
            )
        try:
            if isinstance(answer := json.loads(text), dict):
                return answer
        except (ValueError, RuntimeError):  # the latter for too deep a nesting
            pass
        raise NetworkError(f"{response.host} does not answer as a TRMNL server; check the address")

    def _headers(self, url: str) -> "dict[str, str]":
        headers = super()._headers(url)
        if split_url(url)[:3] == split_url(self.url)[:3]:  # the key is for this server alone
            headers.update(self._identity)
        return headers


def _has_picture(answer: "dict[str, Any]") -> bool:
    url = answer.get("image_url")
    return answer.get("status") in (None, 0, 200) and isinstance(url, str) and url != ""
