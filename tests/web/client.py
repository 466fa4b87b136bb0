"""Asking a server on loopback, with every header under the test's control."""

import http.client
import io
import json
from typing import NamedTuple
from urllib.parse import urlsplit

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
