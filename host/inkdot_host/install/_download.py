"""Stock MicroPython from micropython.org, over checked HTTPS and through a cache."""

import ssl
from collections.abc import Callable
from contextlib import suppress
from http.client import HTTPException
from typing import Any
from urllib.request import HTTPRedirectHandler, HTTPSHandler, Request, build_opener

import certifi

from inkdot_host.errors import FileError, FlashError
from inkdot_host.files import cache_folder, write_file
from inkdot_host.install._images import MOST_BYTES, Image, parse_image, read_image

SITE = "https://micropython.org/resources/firmware/"
# The site has no index, and a file's name holds the date of its build.
VERSION, _RELEASE = (1, 28), "20260406-v1.28.0"
_SILENCE_SECONDS = 30


class _OnlyHttps(HTTPRedirectHandler):
    def redirect_request(self, *arguments: Any) -> Request | None:
        request = super().redirect_request(*arguments)
        if request and request.type != "https":
            raise OSError("it leads on to an address without HTTPS")
        return request


def download(build: str, tell: Callable[[str], None], progress: Callable[[int, int], None]) -> Image:
    """The image of a build such as RPI_PICO_W. Only a whole one is cached."""
    name = f"{build}-{_RELEASE}.{'uf2' if build.startswith('RPI') else 'bin'}"
    cached = cache_folder() / "micropython" / name
    with suppress(FlashError):
        return read_image(cached)
    tell(f"downloading {SITE}{name}")
    try:
        image = parse_image(SITE + name, _fetch(SITE + name, progress))
    except (OSError, HTTPException) as error:
        raise FlashError(
            f"cannot download {SITE}{name}: {getattr(error, 'reason', error)}; "
            "try again, or get it yourself and give it as --micropython FILE"
        ) from None
    with suppress(OSError, FileError):  # the cache only saves time
        cached.parent.mkdir(parents=True, exist_ok=True)
        write_file(cached, image.data)
    return image


def _fetch(url: str, progress: Callable[[int, int], None]) -> bytes:
    context = ssl.create_default_context()
    context.load_verify_locations(certifi.where())  # beside the system's roots, which a Mac's Python lacks
    data = bytearray()
    with build_opener(HTTPSHandler(context=context), _OnlyHttps).open(url, timeout=_SILENCE_SECONDS) as reply:
        total = reply.length or 0
        while len(data) < MOST_BYTES and (part := reply.read(1 << 16)):
            data += part
            progress(len(data), max(total, len(data)))
    if len(data) < total:
        raise OSError(f"it broke off after {len(data)} of {total} bytes")
    return bytes(data)
