"""Only the preview page can use its server, and no request reaches a file or a port of its choosing."""

import base64
import io
import re
import select
import socket
from urllib.parse import urlsplit

import pytest
from PIL import Image

from inkdot_host import convert
from inkdot_host.web import _page, preview
from tests.support.paths import PHOTOS
from tests.web.client import ask, decoded, greys

POSTED = ("dots", "eye", "labels", "commands", "in-use", "download", "send", "sources")
ROUTES = [
    *(
        ("GET", route)
        for route in ("", "main.js", "api/menu", "api/ports", "api/sources/first/1", "api/sources/first/file")
    ),
    *(("POST", f"api/{route}") for route in POSTED),
]
SVG = '<svg xmlns="http://www.w3.org/2000/svg" xmlns:x="http://www.w3.org/1999/xlink" width="9" height="9">'


@pytest.fixture
def listener():
    """A port of this test's own, at which nobody may knock."""
    with socket.create_server(("127.0.0.1", 0)) as listening:
        yield f"127.0.0.1:{listening.getsockname()[1]}"
        assert not select.select([listening], [], [], 0)[0]


def statuses(url, **headers):
    return {ask(url + route, method, headers=headers).status for method, route in ROUTES}


def test_it_listens_on_loopback_with_a_token_of_its_own(running):
    with preview() as server:
        assert server.address == "127.0.0.1"
        token = urlsplit(server.url).path
        assert len(token) > 32 and token != urlsplit(running.url).path


def test_every_route_needs_the_token(running):
    base, token, _ = running.url.rsplit("/", 2)
    assert 403 not in statuses(running.url)
    for wrong in ("", f"{token[:-1]}/", f"{token}x/", f"{token.swapcase()}/", "%C3%A9/", f"x/{token}/"):
        assert statuses(f"{base}/{wrong}") == {403}
    assert token.encode() not in ask(base).body


@pytest.mark.parametrize(
    "host", ["site.invalid:{}", "127.0.0.1.site.invalid:{}", "127.0.0.1", "localhost:1", ""]
)
def test_every_route_refuses_another_host(running, host):
    assert statuses(running.url, Host=host.format(urlsplit(running.url).port)) == {403}


@pytest.mark.parametrize(
    "origin", ["http://site.invalid", "null", "http://127.0.0.1", "http://127.0.0.1:{}0", ""]
)
def test_every_route_refuses_another_origin(running, origin):
    assert statuses(running.url, Origin=origin.format(urlsplit(running.url).port)) == {403}


@pytest.mark.parametrize("name", ["127.0.0.1", "localhost"])
def test_its_own_origin_is_let_in(running, name):
    host = f"{name}:{urlsplit(running.url).port}"
    assert running.post("dots", headers={"Host": host, "Origin": f"http://{host}"}).status == 200


def test_every_answer_confines_the_browser(running):
    for answer in (
        running.get(""),
        running.get("gone"),
        running.get("", Origin="null"),
        running.post("download"),
    ):
        policy = answer.headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy and "frame-ancestors 'none'" in policy
        assert not re.search(r"unsafe|\*|http", policy)
        assert answer.headers["X-Content-Type-Options"] == "nosniff"
        assert answer.headers["Referrer-Policy"] == "same-origin"
        assert not [name for name in answer.headers if re.match("Access-Control|Set-Cookie", name)]


def test_page_takes_nothing_from_outside_and_writes_no_html(running):
    for name in _page._PAGE_FILES:
        answer = running.get(name)
        assert answer.headers.get_content_subtype() in ("html", "css", "javascript", "svg+xml")
        text = answer.body.decode().replace('xmlns="http://www.w3.org/2000/svg"', "")
        assert not re.search(r"https?:|[\"'(]//|(inner|outer|Adjacent)HTML|document\.write|eval\(", text), (
            name
        )


@pytest.mark.parametrize("path", ["../_job.py", "..%2F_job.py", "..%5C_job.py", "%2e%2e", "page/main.js"])
def test_only_the_page_s_files_are_served(running, path):
    assert running.get(path).status == 404


@pytest.mark.parametrize(("option", "rows"), [("matrix", "0 2/3 1"), ("kernel", "0 * 7/3 5 1")])
def test_matrix_and_kernel_name_no_file(running, tmp_path, monkeypatch, option, rows):
    monkeypatch.chdir(tmp_path)
    for name in ("rows.txt", "rows", "7"):
        (tmp_path / name).write_text(rows)
    for path in (tmp_path / "rows.txt", "rows.txt", "rows", "./7", f"../{tmp_path.name}/7", "/7", "~/7"):
        answer = running.post("dots", {"method": option, option: str(path)})
        assert "the page reads no files" in answer.json["error"]


@pytest.mark.parametrize("content", [b"9 1/4 7", b"P2 2 1 9 9 1"], ids=["text", "picture"])
def test_numbers_that_are_also_a_file_s_name_stay_numbers(running, tmp_path, monkeypatch, content):
    expected = convert(PHOTOS / "camera-256.png", board="pico-ssd1306", matrix="0 2 1")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "0 2 1").write_bytes(content)
    answer = running.post("dots", {"method": "matrix", "matrix": "0 2 1"})
    assert greys(decoded(answer.json["image"])) == greys(expected)


@pytest.mark.parametrize("route", ["dots", "download", "send"])
def test_board_printer_and_source_name_no_file(running, tmp_path, route):
    board = tmp_path / "mine.toml"
    board.write_text('base = "pico-printer-58"')
    for hardware in (board, f"board:{board}", f"printer:{board}", "board:../boards/badger2040.toml"):
        assert "choose from the list" in running.post(route, hardware=str(hardware)).json["error"]
    assert running.post(route, source=str(PHOTOS / "camera.png")).status == 400
    for option in ("board", "printer", "output", "save", "font", "port", "on_device"):
        assert "no such option" in running.post(route, {option: str(board)}).json["error"]
    assert running.post(route, format=str(tmp_path / "x.png")).status == 400
    assert list(tmp_path.iterdir()) == [board]


@pytest.mark.parametrize("hardware", ["board:pico-ssd1306", "printer:generic-58"])
def test_only_listed_ports_are_opened(running, tmp_path, listener, hardware):
    file = tmp_path / "lp0"
    file.touch()
    for port in (
        str(file),
        f"socket://{listener}",
        f"wifi://{listener}",
        f"spy://loop://?file={file}",
        "",
        None,
    ):
        assert "no such port" in running.post("send", hardware=hardware, port=port).json["error"]
    assert file.read_bytes() == b""


def svg_naming(link):
    inner = f'{SVG}<image href="{link}" width="9" height="9"/></svg>'
    nested = "data:image/svg+xml;base64," + base64.b64encode(inner.encode()).decode()
    bodies = [
        *(
            f'<image {key}="{to}" width="9" height="9"/>'
            for key in ("href", "x:href")
            for to in (link, nested)
        ),
        f'<filter id="f"><feImage href="{link}"/></filter><rect width="9" height="9" filter="url(#f)"/>',
        f'<style>@import "{link}"; g {{ background: url({link}) }}</style><use href="{link}#a"/>',
    ]
    return f"{SVG}{''.join(bodies)}</svg>".encode()


def pdf_naming(link):
    drawing = "9 0 0 9 0 0 cm /I Do"
    return f"""%PDF-1.4
1 0 obj <</Type/Catalog/Pages 2 0 R/OpenAction<</S/URI/URI({link})>>>> endobj
2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj
3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 9 9]/Contents 4 0 R/Resources<</XObject<</I 5 0 R>>>>>> endobj
4 0 obj <</Length {len(drawing)}>> stream\n{drawing}\nendstream endobj
5 0 obj <</Subtype/Image/Width 9/Height 9/ColorSpace/DeviceGray/BitsPerComponent 8
/F({link})/FFilter/DCTDecode/Length 81>> stream\n{"~" * 81}\nendstream endobj
trailer <</Root 1 0 R>>""".encode()


@pytest.mark.parametrize("naming", [svg_naming, pdf_naming])
def test_upload_brings_in_no_file_and_no_address(running, tmp_path, monkeypatch, listener, naming):
    monkeypatch.chdir(tmp_path)
    private = tmp_path / "private.jpg"
    Image.new("L", (9, 9)).save(private)

    def seen(link):
        source = running.upload(naming(link)).json
        return source["image"], running.post("dots", source=source["key"]).json["image"]

    nothing = seen("absent.jpg")
    for link in (private, private.name, private.as_uri(), f"http://{listener}/a.jpg"):
        assert seen(link) == nothing, link


def test_svg_entity_reads_no_file(running, tmp_path):
    (private := tmp_path / "private.txt").write_text("confidential")
    svg = f'<!DOCTYPE svg [<!ENTITY e SYSTEM "{private.as_uri()}">]>{SVG}<text>&e;</text></svg>'
    answer = running.upload(svg.encode())
    assert answer.status == 400 and b"confidential" not in answer.body


def test_file_name_stays_text(running, tmp_path):
    stream = io.BytesIO()
    Image.new("L", (9, 9)).save(stream, "png")
    source = running.upload(stream.getvalue(), f'{tmp_path}/<img src=x>"\r\nSet-Cookie: a\x1b.png').json
    assert source["name"] == '<img src=x>"??Set-Cookie: a?.png'
    answer = running.post("download", source=source["key"])
    assert answer.headers.get_filename() == "img-src-x-Set-Cookie-a-dots.png"
    assert running.upload(b"words", "<b>").headers.get_content_type() == "application/json"
    assert not list(tmp_path.iterdir())


def test_too_large_an_upload_is_refused_before_a_byte_of_it_is_sent(running):
    limit = running.get("api/menu").json["mostBytes"]
    assert running.upload(None, **{"Content-Length": str(limit + 1)}).status == 413
    assert running.post("dots", padding="x" * 70_000).status == 413


@pytest.mark.parametrize(
    "body",
    ["", "[]", "null", "[" * 50_000, '{"options": []}', '{"source": []}', '{"source": "first", "size": 1}'],
    ids=lambda body: body[:20],
)
def test_malformed_request(running, body):
    answer = ask(running.url + "api/dots", "POST", body, {"Content-Type": "application/json"})
    assert answer.status == 400 and answer.json["error"]


@pytest.mark.parametrize(
    "value", [None, 1, [], {}, True, "", " ", "nan", "\0", "9" * 5000], ids=lambda v: repr(v)[:9]
)
def test_no_value_breaks_the_server(running, value):
    for control in running.get("api/menu").json["controls"]:
        expected = 200 if control["switch"] and value is True else 400
        method = "floyd-steinberg" if expected == 200 else "bayer8"
        answer = running.post("dots", {"method": method} | {control["name"]: value}, size=[8, 8])
        assert answer.status == expected, control["name"]
