"""The routes of the preview page. They only pass the page's choices to the library."""

import io
import json
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, abort, request, send_file
from PIL import Image

from inkdot_host import export, halftone, picture
from inkdot_host.errors import InkdotError, OptionError, PictureError, warn
from inkdot_host.metric import inverse_halftone
from inkdot_host.picture import CachedSource, Prepared
from inkdot_host.web import _download, _sending
from inkdot_host.web._in_use import values_in_use
from inkdot_host.web._job import Job, pick, read_job
from inkdot_host.web._menu import Menu
from inkdot_host.web._page import data_url, serve_page
from inkdot_host.web._server import Server
from inkdot_host.web._sources import MOST_UPLOAD_BYTES, Sources

_MOST_JSON_BYTES = 64_000
_OVERVIEW_SIDE = 720
_MOST_WARNINGS = 5  # of a download
_TILE = 104, 64  # the dots that the strip shows of each method
_CONTROL_CHARACTER = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]"
)  # or one that reorders text

_Path = str | os.PathLike[str]


def preview(
    image: _Path | None = None,
    *,
    board: _Path | None = None,
    printer: _Path | None = None,
    port: _Path | None = None,
    command: Sequence[str] = ("host",),
) -> Server:
    """Start the preview page, on a free port of 127.0.0.1. Open the server's `url` in a browser.

    `board` or `printer` is chosen at first, and may be a TOML file. `port` joins the ports that are found;
    with neither of those, the board on it is chosen. The page's commands begin with the words of `command`.
    """
    if board and printer:
        raise OptionError("give either --board or --printer, not both")
    held = Sources(_read(image) if image else None)
    for source in held.by_key.values():
        held.overview(source, 1, _OVERVIEW_SIDE)  # to refuse in the terminal what is no picture
    menu = Menu(board, printer, port, [command] if isinstance(command, str) else command)
    warn(menu.warnings)
    halftone.prefer_compiled()

    routes = Blueprint("page", __name__)
    _add_menu(routes, menu, held)
    _add_sources(routes, held)
    _add_results(routes, menu, held)
    return serve_page(routes, "index.html", "host preview", most_bytes=MOST_UPLOAD_BYTES)


def _read(image: _Path) -> CachedSource:
    name = os.fspath(image)
    try:
        if not os.path.isfile(name):
            raise PictureError(f"there is no file {name}; give the path of a picture file")
        return CachedSource(Path(name).read_bytes(), name, path=name)
    except OSError as error:
        raise PictureError(f"cannot read {name}: {error.strerror}; check its permissions") from None


def _add_menu(routes: Blueprint, menu: Menu, held: Sources) -> None:
    @routes.get("/api/menu")
    def whole_menu() -> Any:
        return menu.describe() | {
            "source": "first" if "first" in held.by_key else None,
            "formats": export.FORMATS,
            "mostBytes": MOST_UPLOAD_BYTES,
        }

    @routes.get("/api/ports")
    def ports() -> Any:
        return menu.find_ports()


def _add_sources(routes: Blueprint, held: Sources) -> None:
    def describe(source: CachedSource, page: int) -> dict[str, Any]:
        image, size, pages = held.overview(source, page, _OVERVIEW_SIDE)
        return {"name": source.name, "size": size, "pages": pages, "page": page, "image": data_url(image)}

    @routes.post("/api/sources")
    def upload() -> Any:
        # The name is only ever shown, and put into commands, where it must still be that of the file.
        name = re.split(r"[/\\]", request.args.get("name", ""))[-1][-255:]
        source = CachedSource(request.get_data(), _CONTROL_CHARACTER.sub("?", name) or "picture")
        if "beside" in request.args:  # It is only shown on request, so a glance will do.
            find(beside := request.args["beside"])
            pages = held.overview(source, 1, 1).pages
            return {"key": held.add(source, beside), "pages": pages}
        return describe(source, 1) | {"key": held.add(source)} | company(source)

    def company(source: CachedSource) -> dict[str, Any]:
        return {"together": [{"key": key, "name": each.name} for key, each in held.together(source).items()]}

    def find(key: str) -> CachedSource:
        return pick(held.by_key, key, "that picture is no longer held; drop it here again")

    @routes.get("/api/sources/<key>/<int(min=1):page>")
    def source_page(key: str, page: int) -> Any:
        return describe(find(key), page) | {"key": key} | company(find(key))

    @routes.get("/api/sources/<key>/file")
    def source_file(key: str) -> Any:
        return _attachment(find(key).getvalue(), find(key).name)


def _add_results(routes: Blueprint, menu: Menu, held: Sources) -> None:
    def asked() -> Job:
        request.max_content_length = _MOST_JSON_BYTES
        try:
            return read_job(request.get_json(), held.by_key, held.together, menu)
        except RecursionError:
            abort(400)

    def outputs(job: Job, prepared: Prepared) -> dict[str, Any]:
        """The commands and the warnings. A file that cannot be written spoils neither dots nor sending."""
        commands = job.commands(menu.command)
        answer = {"commands": commands, "stem": job.stem, "warnings": prepared.warnings}
        try:
            return answer | {"warnings": [*prepared.warnings, *job.check_file()]}
        except OptionError as error:
            return answer | {"commands": commands | {"convert": ""}, "fileError": str(error)}

    @routes.post("/api/<any(dots, eye, labels):view>")
    def result(view: str) -> Any:
        prepared = held.prepare(job := asked())
        image = dots = prepared.dots()
        answer: dict[str, Any] = {"size": dots.size, "detail": picture.detail_point(dots, _TILE)}
        if view == "eye":
            image = inverse_halftone(dots)
        elif view == "labels":
            image, answer["key"] = picture.label_map(prepared), list(picture.label_key().items())
        frames = _download.animation(job, held) if view == "dots" else None
        return (
            answer | {"image": _animated_url(frames) if frames else data_url(image)} | outputs(job, prepared)
        )

    @routes.post("/api/commands")
    def commands() -> Any:
        return outputs(job := asked(), held.prepare(job))

    @routes.post("/api/in-use")
    def in_use() -> Any:
        return values_in_use(asked(), held)

    @routes.post("/api/download")
    def download() -> Any:
        name, data, warnings = _download.download(asked(), held)
        response = _attachment(data, name)
        response.headers["Inkdot-Warnings"] = json.dumps(list(dict.fromkeys(warnings))[:_MOST_WARNINGS])
        return response

    @routes.post("/api/send")
    def send() -> Any:
        prepared = held.prepare(job := asked())
        return Response(_lines(_sending.send(job, prepared)), mimetype="application/x-ndjson")


def _lines(reports: Iterator[_sending.Report]) -> Iterator[str]:
    for report in reports:
        if isinstance(report, float):
            line: dict[str, Any] = {"progress": report}
        elif isinstance(report, InkdotError):
            line = {"error": str(report), "warnings": getattr(report, "__notes__", [])}
        else:
            line = {
                "done": True,
                "simulated": report.glass and data_url(report.glass),
                "warnings": report.warnings,
            }
        yield json.dumps(line) + "\n"


def _animated_url(frames: list[Image.Image]) -> str:
    first, *others = (frame.convert("L") for frame in frames)
    delays = [frame.info["duration"] for frame in frames]
    return data_url(first, save_all=True, append_images=others, duration=delays)


def _attachment(data: bytes, name: str) -> Response:
    return send_file(io.BytesIO(data), "application/octet-stream", True, name)
