"""PNG and JPEG with 32-bit viper. The emulator takes up to two minutes of CPU."""

import pytest

from tests.files.photos import mismatches, requests, vectors
from tests.files.samples import READER
from tests.support.pico import run_on_pico

pytestmark = pytest.mark.rp2040


def test_every_kind_of_png_and_jpeg_gives_its_greys():
    cases = vectors()
    assert mismatches(cases, run_on_pico(READER.format(requests(cases))).stdout.splitlines()) == {}
