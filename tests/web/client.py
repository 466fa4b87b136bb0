"""Asking a server on loopback, with every header under the test's control."""

import base64
import http.client
import io
import json
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

from PIL import Image


class Answer(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)

    @property
    def picture(self):
        return Image.open(io.BytesIO(self.body))


def ask(url, method="GET", body=None, headers=None):
    parts = urlsplit(url)
    assert parts.hostname == "127.0.0.1"
    connection = http.client.HTTPConnection(parts.netloc, timeout=120)
    try:
        connection.request(method, parts._replace(scheme="", netloc="").geturl(), body, headers or {})
        response = connection.getresponse()
        return Answer(response.status, response.headers, response.read())
    finally:
        connection.close()


def greys(image):
    return image.size, image.convert("L").tobytes()


class Page(NamedTuple):
    """The requests of the preview page."""

    url: str

    def get(self, route, **headers):
        return ask(self.url + route, headers=headers)

    def upload(self, data, name="picture.png", beside=None, **headers):
        query = {"name": name} | ({"beside": beside} if beside else {})
        return ask(f"{self.url}api/sources?{urlencode(query)}", "POST", data, headers)

    def post(self, route, options=(), headers=(), **parts):
        """By default the first picture, for a small OLED, by a quick method."""
        job = {"source": "first", "hardware": "board:pico-ssd1306"} | parts
        job["options"] = {"method": "bayer8"} | dict(options)
        headers = {"Content-Type": "application/json"} | dict(headers)
        return ask(f"{self.url}api/{route}", "POST", json.dumps(job), headers)

    def send(self, options=(), **parts):
        return [json.loads(line) for line in self.post("send", options, **parts).body.splitlines()]


def decoded(data_url):
    return Image.open(io.BytesIO(base64.b64decode(data_url.removeprefix("data:image/png;base64,"))))
