"""The routes of the page of `host run`."""

import json
import os
from collections.abc import Callable, Mapping
from typing import Any

from flask import Blueprint, Response

from inkdot_host.hardware import BoardLike
from inkdot_host.programs import Frame, LiveProgram, Press, SetVolts, Turn
from inkdot_host.sim import FULL_SCALE
from inkdot_host.web._page import data_url, serve_page
from inkdot_host.web._server import Server

_PATIENCE = 0.5  # seconds between empty lines. Only a write finds that a page has gone, and frees its thread.
_GPIO = "int(max=255)"


def run_page(
    program: str | os.PathLike[str],
    *,
    board: BoardLike | None = None,
    pins: Mapping[str, int] | None = None,
    on_output: Callable[[str], object] = lambda text: None,
    notify: Callable[[str], object] = lambda text: None,
) -> Server:
    """Run a MicroPython program in real time on a simulated board, with a page at the server's `url`.

    `on_output` gets what the program prints, and `notify` its warnings and tracebacks.
    """
    live = LiveProgram(program, board, pins, on_output, notify)
    routes = Blueprint("page", __name__)

    @routes.get("/api/about")
    def about() -> Any:
        target = live.board.target
        return {
            "program": live.program.name,
            "board": live.board.name,
            "description": live.board.description,
            "kind": target.kind,
            "isPaper": target.medium.is_paper,
            "fullScale": FULL_SCALE,
        }

    @routes.get("/api/changes")
    def changes() -> Any:
        lines = (json.dumps(_for_json(parts)) + "\n" for parts in live.changes(_PATIENCE))
        return Response(lines, mimetype="application/x-ndjson")

    @routes.post(f"/api/<any(press, release):action>/<{_GPIO}:gpio>")
    def press(action: str, gpio: int) -> Any:
        live.send(Press(gpio, action == "press"))
        return {}

    @routes.post(f"/api/turn/<{_GPIO}:a>/<{_GPIO}:b>/<any(left, right):way>")
    def turn(a: int, b: int, way: str) -> Any:
        live.send(Turn(a, b, 1 if way == "right" else -1))
        return {}

    @routes.post(f"/api/millivolts/<{_GPIO}:channel>/<int(max={FULL_SCALE * 1000:.0f}):level>")
    @routes.post(f"/api/millivolts/<any(temperature):channel>/<int(max={FULL_SCALE * 1000:.0f}):level>")
    def set_volts(channel: int | str, level: int) -> Any:
        live.send(SetVolts(channel, level / 1000))
        return {}

    @routes.post("/api/restart")
    def restart() -> Any:
        live.restart()
        return {}

    try:
        return serve_page(routes, "run.html", "host run", most_bytes=0, on_close=live.close)
    except BaseException:
        live.close()
        raise


def _for_json(part: Any) -> Any:
    if isinstance(part, Frame):
        picture = part.picture
        return {"image": data_url(picture), "size": picture.size}
    if isinstance(part, Mapping):
        return {str(key): _for_json(value) for key, value in part.items()}
    if hasattr(part, "_asdict"):
        return _for_json(part._asdict())
    return part
