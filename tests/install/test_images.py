"""Images of MicroPython: what is taken for one, and how it is downloaded."""

import os

import pytest

from inkdot_host.errors import FlashError
from inkdot_host.install._download import download
from inkdot_host.install._images import parse_image, read_image
from tests.install.images import ABSOLUTE, RP2350, esp32_bin, uf2

NAME = "RPI_PICO-20260406-v1.28.0.uf2"


def fetch(progress=lambda done, total: None):
    return download("RPI_PICO", lambda words: None, progress)


@pytest.mark.parametrize(
    ("data", "chip", "address"),
    [
        (uf2(), "rp2040", 0),
        (uf2(family=ABSOLUTE)[:512] + uf2(family=RP2350), "rp2350", 0),
        (esp32_bin(), "esp32", 0x1000),
        (esp32_bin(chip=5, address=0), "esp32c3", 0),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_image_tells_its_chip(data, chip, address):
    image = parse_image("a", data)
    assert (image.chip, image.address, image.version) == (chip, address, (1, 28))


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "is no firmware image"),
        (uf2()[:-512], "is cut short"),
        (uf2()[:-100], "is cut short"),
        (uf2()[:-1] + b"x", "is damaged"),
        (uf2(family=0xC47E5767), "not for a Pico"),
        (uf2(b"Adafruit CircuitPython 9"), "holds no MicroPython"),
        (uf2(b"MicroPython v1.22.2"), "1.22, which is too old"),
        (b"\xe9", "is cut short"),
        (esp32_bin()[:-1], "is cut short or damaged"),
        (esp32_bin().replace(b"2026", b"2027"), "is cut short or damaged"),
        (esp32_bin()[0xF000:].ljust(0x20000, b"\0"), "has no boot loader"),
        (esp32_bin(chip=18), "does not know"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_whole_image_is_refused(data, words):
    with pytest.raises(FlashError, match=words):
        parse_image("a", data)


@pytest.mark.parametrize("variable", ["MICROPYTHON_UF2", "MICROPYTHON_W_UF2", "MICROPYTHON_BIN"])
def test_a_stock_image_is_taken_whole_but_not_cut(variable):
    if not os.environ.get(variable):
        pytest.skip(f"set {variable} to an image from micropython.org")
    image = read_image(os.environ[variable])
    assert image.is_for_pico_w == ("_W_" in variable)
    with pytest.raises(FlashError, match="cut short"):
        parse_image("a", image.data[:-512])


def test_a_download_shows_progress_and_is_cached_until_it_is_damaged(site, tmp_path):
    steps = []
    assert fetch(lambda *step: steps.append(step)).data == fetch().data == uf2()
    assert (site.asked, steps[-1]) == ([NAME], (2048, 2048))
    (tmp_path / "cache/micropython" / NAME).write_bytes(uf2()[:512])
    assert fetch().data == uf2() and site.asked == [NAME, NAME]


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("cut", "broke off after 1536 of 2048"),
        ("cut, of unknown length", "cut short"),
        ("missing", "Not Found.*--micropython FILE"),
        ("portal", "no firmware image"),
        ("plain", "without HTTPS"),
        ("unknown root", "CERTIFICATE_VERIFY_FAILED"),
    ],
)
def test_a_bad_download_is_refused_and_not_cached(site, tmp_path, monkeypatch, fault, words):
    site.fault = fault
    if fault == "unknown root":
        monkeypatch.delenv("SSL_CERT_FILE")
    with pytest.raises(FlashError, match=words):
        fetch()
    assert not (tmp_path / "cache").exists()
