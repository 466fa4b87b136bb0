"""The pictures that these tests serve, and which of them an answer holds."""

import io

from PIL import Image

from inkdot_host import convert
from tests.web.client import greys

BOARD = "pico-epaper-2.13"
PLAIN = {"board": BOARD, "method": "bayer8"}


def drawn(angle, format="png"):
    stream = io.BytesIO()
    Image.linear_gradient("L").rotate(angle).save(stream, format)
    return stream.getvalue()


def shows(answer, angle, format="png"):
    return greys(answer.picture) == greys(convert(drawn(angle, format), **PLAIN))
