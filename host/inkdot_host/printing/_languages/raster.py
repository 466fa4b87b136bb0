"""The Phomemo M02 and the Peripage A6, which each wrap ESC/POS's GS v 0 in commands of their own.

The bytes are those that vivier/phomemo-tools, TiMini-Print, phomymo and bitrate16/peripage-python send.
Add none that no such source shows in use: 1F 11 15 has left a Phomemo dead.
"""

import re
import struct
from collections.abc import Iterator
from typing import TYPE_CHECKING

from inkdot_host.printing._languages.language import (
    LINE_ROWS,
    Fault,
    Language,
    Settings,
    Status,
    Step,
    bands,
    row_bytes,
)

if TYPE_CHECKING:
    from PIL import Image

_RASTER = b"\x1dv0\0"
_FEED_LINES = b"\x1bd"
_FEED_ROWS = b"\x1bJ"

_RESET = b"\x1b@"
_CENTRE = b"\x1ba\1"
_PHOMEMO_DARKNESS = b"\x1f\x11\x02"
_ASK_BATTERY, _ASK_PAPER, _ASK_LID = b"\x1f\x11\x08", b"\x1f\x11\x11", b"\x1f\x11\x12"
_BATTERY, _LID, _PAGE = 0x04, 0x05, 0x0F
_LID_OPEN = 0x99  # to TiMini-Print. To phomymo it means shut, so it never stops a job.
_LOW_BATTERY, _PAGE_DONE = range(0xA1, 0xA5), 0x0C
_FAULTS = {0x03: (0xA9, Fault.HEAT), 0x06: (0x88, Fault.PAPER)}  # by subject: the value that is a fault

_PERIPAGE_RESET = b"\x10\xff\xfe\x01" + bytes(12)
_PERIPAGE_DARKNESS = b"\x10\xff\x10\x00"


def _blocks(dots: "Image.Image", settings: Settings) -> Iterator[tuple[bytes, int]]:
    for _, rows, data in bands(dots, settings["band_height"]):
        guarded = data.replace(b"\x0a", b"\x0c") if settings.get("avoid_0a") else data
        yield _RASTER + struct.pack("<HH", row_bytes(dots), rows) + guarded, rows


def _phomemo_job(dots: "Image.Image", settings: Settings) -> Iterator[Step]:
    feed = _FEED_LINES + bytes([settings["feed"]])
    yield Step(_RESET + _CENTRE + _PHOMEMO_DARKNESS + bytes([settings["darkness"]]))
    for block, rows in _blocks(dots, settings):
        yield Step(block, rows, feed)
    yield Step(feed, settings["feed"] * LINE_ROWS)


def _hear_phomemo(reply: re.Match[bytes], status: Status) -> None:
    _, subject, value = reply[0]
    if subject in _FAULTS:
        wrong, fault = _FAULTS[subject]
        status.faults = status.faults | {fault} if value == wrong else status.faults - {fault}
    elif subject == _BATTERY:
        status.low_battery = value in _LOW_BATTERY
    elif subject == _LID:
        status.lid_in_doubt = value == _LID_OPEN
    elif subject == _PAGE and value == _PAGE_DONE:
        status.busy = False


def _peripage_job(dots: "Image.Image", settings: Settings) -> Iterator[Step]:
    feed = (_FEED_ROWS + bytes([LINE_ROWS])) * settings["feed"]
    yield Step(_PERIPAGE_RESET + _PERIPAGE_DARKNESS + bytes([settings["darkness"]]))
    for block, rows in _blocks(dots, settings):
        yield Step(_PERIPAGE_RESET + block, rows, feed)
    yield Step(feed, settings["feed"] * LINE_ROWS)


PHOMEMO = Language(
    job=_phomemo_job,
    question=_ASK_PAPER + _ASK_LID + _ASK_BATTERY,
    reply=re.compile(rb"\x1a[\x03-\x06\x0f].", re.DOTALL),
    hear=_hear_phomemo,
    announces_end=True,
)
PERIPAGE = Language(job=_peripage_job)
