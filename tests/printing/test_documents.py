"""Paper gets all pages of a document."""

import io
import sys

import pytest
from PIL import Image, TiffImagePlugin

import inkdot_host
from inkdot_host.errors import DeviceError, PictureError
from tests.printing.host_only import on_model
from tests.support.command import host
from tests.support.documents import Pipe, document, pages_on

pytestmark = pytest.mark.filterwarnings("error")
COMMANDS = {"print": ("print",), "send": ("send", "--board", "pico-printer-58")}
OPENERS = {
    "printer": lambda: inkdot_host.open_printer("sim", feed=0),
    "board": lambda: inkdot_host.connect("sim", board="pico-printer-58"),
}


@pytest.mark.parametrize("kind", ["PDF", "TIFF"])
@pytest.mark.parametrize("opener", OPENERS)
def test_the_library_prints_every_page_however_many(kind, opener):
    with OPENERS[opener]() as paper:
        paper.send(document(kind, 21))
        assert pages_on(paper.glass()) == list(range(1, 22))


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("piped", [False, True])
def test_a_command_prints_up_to_20_pages_unasked(command, piped, tmp_path, monkeypatch):
    (path := tmp_path / "report.pdf").write_bytes(document("PDF", 20))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(Pipe(path.read_bytes())))
    flags = ("--port", "sim", "--save", tmp_path / "paper.png")
    assert host(*COMMANDS[command], "-" if piped else path, *flags) == (0, "", "")
    assert pages_on(Image.open(tmp_path / "paper.png")) == list(range(1, 21))


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(("kind", "piped"), [("PDF", False), ("TIFF", True)])
def test_a_command_refuses_more_before_it_uses_any_paper(command, kind, piped, tmp_path, monkeypatch):
    (short := tmp_path / "short").write_bytes(document(kind, 1))
    (long := tmp_path / "long").write_bytes(document(kind, 21))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(Pipe(long.read_bytes())))
    monkeypatch.setattr("inkdot_host.destination.Destination.send", lambda *_, **__: pytest.fail("printed"))
    outcome = host(*COMMANDS[command], short, "-" if piped else long, "--port", "sim")
    assert (outcome.code, outcome.err.count("\n")) == (2, 1)
    assert "has 21 pages" in outcome.err and "--page all" in outcome.err


def test_page_all_lifts_the_limit(tmp_path):
    (path := tmp_path / "long.tif").write_bytes(document("TIFF", 21))
    assert host("print", path, "--page", "all", "--printer", "zpl-4in", "-o", tmp_path / "job").code == 0
    assert (tmp_path / "job").read_bytes().count(b"^XZ") == 21


@pytest.mark.parametrize("kind", ["GIF", "PNG", "WEBP"])
def test_an_animation_is_no_document(kind):
    with OPENERS["printer"]() as printer, pytest.warns(match="frames after the first are left out"):
        printer.send(document(kind, 25))
        assert printer.glass().height == 4


def test_a_display_still_gets_the_first_page(tmp_path):
    (path := tmp_path / "long.pdf").write_bytes(document("PDF", 21))
    outcome = host("send", path, "--port", "sim")
    assert (outcome.code, "pages 2-21 are left out" in outcome.err) == (0, True)


def test_an_open_image_is_the_page_that_it_is_on():
    image = Image.open(io.BytesIO(document("TIFF", 3)))
    image.seek(1)
    with OPENERS["printer"]() as printer:
        printer.send(image)
        assert pages_on(printer.glass()) == [2]


def test_a_tiffs_thumbnails_and_masks_are_no_pages():
    source, file = Image.open(io.BytesIO(document("TIFF", 4))), io.BytesIO()
    with TiffImagePlugin.AppendingTiffWriter(file) as writer:
        for number, new_subfile_type in enumerate([2, 1, 2, 4]):
            source.seek(number)
            source.copy().save(writer, "TIFF", tiffinfo={254: new_subfile_type})
            writer.newFrame()
    with OPENERS["printer"]() as printer:
        printer.send(file.getvalue())
        assert pages_on(printer.glass()) == [1, 3]


def test_a_document_that_is_cut_off_is_refused_but_its_first_page_can_be_chosen():
    whole = document("TIFF", 3)
    with OPENERS["printer"]() as printer, pytest.warns(match="(?i)corrupt|truncated"):
        with pytest.raises(PictureError, match="cut off"):
            printer.send(whole[: len(whole) // 3 + 20])
        printer.send(whole[: len(whole) // 3 + 20], page=1)
        assert pages_on(printer.glass()) == [1]


def test_a_job_that_fails_says_at_which_page():
    printer, _ = on_model("cat-gb01", {"paper_rows": 10}, feed=0)
    with (
        pytest.raises(DeviceError, match="out of paper"),
        pytest.warns(match="2 of 5 printed; go on with --page 3-"),
    ):
        printer.send(document("PDF", 5))
