"""The server of a local page: its files, its guards, and its errors as JSON."""

import base64
import io
from collections.abc import Callable
from pathlib import Path
from typing import Any

from flask import Blueprint, Flask, Response, abort
from PIL import Image
from werkzeug.exceptions import HTTPException, InternalServerError

from inkdot_host.errors import InkdotError
from inkdot_host.libraries import load_failure
from inkdot_host.web._guards import guard
from inkdot_host.web._server import LOOPBACK, Server, listen_on

_PAGE_FILES = {path.name: path for path in Path(__file__).with_name("page").iterdir()}
# Python would ask the Windows registry, which often has .js wrong.
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


def serve_page(
    routes: Blueprint,
    index: str,
    command: str,
    *,
    most_bytes: int,
    on_close: Callable[[], None] | None = None,
) -> Server:
    """Serve the file `index` and these routes, on a free port of 127.0.0.1 and behind a token."""

    @routes.get("/")
    @routes.get("/<name>")
    def page(name: str = index) -> Any:
        path = _PAGE_FILES.get(name) or abort(404)
        return Response(path.read_bytes(), mimetype=_TYPES.get(path.suffix))

    app = Flask(__name__, static_folder=None)
    app.register_error_handler(InkdotError, lambda error: ({"error": str(error)}, 400))
    app.register_error_handler(HTTPException, lambda error: ({"error": error.description}, error.code))
    app.register_error_handler(InternalServerError, _explain)
    listener = listen_on(LOOPBACK, 0)
    token = guard(app, listener.getsockname()[1], command)
    app.register_blueprint(routes, url_prefix=f"/{token}")
    return Server(app, listener, most_bytes=most_bytes, path=f"/{token}/", on_close=on_close)


def data_url(image: Image.Image, **settings: Any) -> str:
    stream = io.BytesIO()
    image.save(stream, "PNG", compress_level=1, **settings)
    return "data:image/png;base64," + base64.b64encode(stream.getvalue()).decode()


def _explain(error: InternalServerError) -> Any:
    return {"error": load_failure(error.original_exception or error) or error.description}, error.code
