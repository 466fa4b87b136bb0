"""`serve` answering 200 boards that all wake just as the picture changes."""

import http.client
import json
import shutil
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest import mock

from inkdot_host import convert, picture
from inkdot_host.web import _slide_show as _show
from inkdot_host.web import serve
from tests.bench.table import print_table
from tests.support.paths import PHOTOS
from tests.web.client import Answer, greys

BOARDS = 200


def _wake(port, number, all_connected):
    """Every second board is a TRMNL. Each fetches the picture, and then asks whether it has changed."""
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)

    def get(path, headers):
        connection.request("GET", path, headers=headers)
        response = connection.getresponse()
        return Answer(response.status, response.headers, response.read())

    try:
        connection.connect()
        all_connected.wait(60)
        path = "/picture.png"
        if number % 2:
            url = json.loads(get("/api/display", {"ID": f"02:00:00:00:00:{number:02X}"}).body)["image_url"]
            path = url[url.index(path) :]
        answer = get(path, {})
        return answer if get(path, {"If-None-Match": answer.headers["ETag"]}).status == 304 else None
    except (OSError, ValueError, http.client.HTTPException, threading.BrokenBarrierError):
        return None
    finally:
        connection.close()


def main():
    expected = greys(convert(PHOTOS / "coffee.png", board="trmnl-og"))
    with tempfile.TemporaryDirectory() as folder:
        wall, draft = Path(folder, "wall.png"), Path(folder, "draft.png")
        shutil.copy(PHOTOS / "chelsea.png", wall)
        shutil.copy(PHOTOS / "coffee.png", draft)
        all_connected = threading.Barrier(BOARDS, action=lambda: draft.replace(wall))
        with (
            serve(wall, board="trmnl-og", listen="127.0.0.1:0") as server,
            mock.patch.object(picture, "prepare", wraps=picture.prepare) as prepare,
            mock.patch.object(_show, "_PATIENCE_SECONDS", 50),  # or a busy computer serves the old picture
            ThreadPoolExecutor(BOARDS) as pool,
        ):
            start = time.process_time()
            answers = list(pool.map(lambda number: _wake(server.port, number, all_connected), range(BOARDS)))
            seconds = time.process_time() - start
    right = [answer for answer in answers if answer and greys(answer.picture) == expected]
    print_table(
        "Boards that fetch a changed 800x480 photo at once, on loopback",
        ("Boards", "Errors", "Conversions", "Bytes of PNG", "CPU s, with the boards' own"),
        [(BOARDS, BOARDS - len(right), prepare.call_count, len(right[0].body), f"{seconds:.2f}")],
    )
