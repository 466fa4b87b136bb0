"""From a changed option to the new picture on the preview page, over HTTP, for a 12-megapixel photo."""

import io
import statistics
import time

from PIL import Image

from inkdot_host.web import preview
from tests.bench.table import print_table
from tests.support.paths import PHOTOS
from tests.web.client import Page

BOARDS = {"250x122": "board:pico-epaper-2.13", "800x480": "board:trmnl-og"}
# No value comes twice. The first of each is not timed.
CHANGES = {
    "brightness": [f"0.0{n}" for n in range(1, 7)],
    "gamma": [f"1.{n}" for n in range(1, 7)],
    "sharpen": [f"0.{n}" for n in range(1, 7)],
    "method": ["bayer4", "floyd-steinberg", "atkinson", "blue-noise", "bayer8", "threshold"],
    "crop": [f"{n}0,{n}0,3600,2700" for n in range(1, 7)],
    "rotate": [str(n) for n in range(1, 7)],
}


def _photo(format):
    """With colour and grain, which an enlarged grey photograph would lack."""
    size = 4000, 3000
    photo = Image.open(PHOTOS / "astronaut.jpg").convert("RGB").resize(size, Image.Resampling.BICUBIC)
    stream = io.BytesIO()
    grainy = Image.blend(photo, Image.effect_noise(size, 40).convert("RGB"), 0.1)
    grainy.save(stream, format, quality=90, compress_level=1)
    return stream.getvalue()


def _milliseconds(page, source, hardware, name):
    times = []
    for value in CHANGES[name]:
        start = time.process_time()
        answer = page.post("dots", {"method": "auto", name: value}, source=source, hardware=hardware)
        times.append(time.process_time() - start)
        assert answer.status == 200, answer.body
    return f"{1000 * statistics.median(times[1:]):.0f}"


def main():
    with preview() as server:
        page = Page(server.url)
        sources = {format: page.upload(_photo(format)).json["key"] for format in ("JPEG", "PNG")}
        columns = {
            f"{format}, {size}": [_milliseconds(page, source, hardware, name) for name in CHANGES]
            for format, source in sources.items()
            for size, hardware in BOARDS.items()
        }
    print_table(
        "Preview: CPU ms from a changed option to the new picture, 12 megapixels, median of 5",
        ("Option", *columns),
        zip(CHANGES, *columns.values(), strict=True),
    )
