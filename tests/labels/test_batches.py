"""Several pictures in one go: joining, copies, progress, and going on after a break."""

import io
import re
import sys
import tracemalloc

import pytest
from PIL import Image

import inkdot_host
from inkdot_host.cli import _terminal
from inkdot_host.errors import DeviceError, OptionError, PictureError
from tests.printing.host_only import on_model, scatter
from tests.support.command import host
from tests.support.documents import document, pages_on
from tests.support.pictures import photo

pytestmark = pytest.mark.filterwarnings("error")
CUT = b"\x1dV"


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, count in ("a.pdf", 3), ("b.pdf", 2):
        (tmp_path / name).write_bytes(document("PDF", count))
    return tmp_path


@pytest.mark.parametrize("command", [("print",), ("send", "--board", "pico-printer-58")])
@pytest.mark.parametrize(
    ("flags", "pages"),
    [
        ("--copies 2", [1, 1, 2, 2, 3, 3, 1, 1, 2, 2]),
        ("--join --copies 2", [1, 2, 3, 1, 2] * 2),
        ("--page 2-,1", [2, 3, 1, 2, 1]),
    ],
)
def test_the_order_on_paper(files, command, flags, pages):
    assert host(*command, "a.pdf", "b.pdf", *flags.split(), "--port", "sim", "--save", "paper.png") == (
        0,
        "",
        "",
    )
    assert pages_on(Image.open("paper.png")) == pages


@pytest.mark.parametrize(("flags", "cuts"), [("", 5), ("--join", 1), ("--join --copies 3", 3)])
def test_a_joined_piece_has_one_cut(files, flags, cuts):
    assert host("print", "a.pdf", "b.pdf", *flags.split(), "--printer", "tm-t20", "-o", "job.bin").code == 0
    assert (files / "job.bin").read_bytes().count(CUT) == cuts


def test_joined_pictures_have_their_own_dots_and_no_gap():
    parts = [photo("coffee", (90, 20)), photo("camera", (200, 31))]
    with inkdot_host.open_printer("sim", feed=0) as apart, inkdot_host.open_printer("sim", feed=3) as joined:
        apart.send(parts)
        joined.send(parts, join=True)
        assert joined.glass().tobytes().startswith(apart.glass().tobytes())


def test_copies_convert_once(monkeypatch):
    calls = []
    monkeypatch.setattr(
        "inkdot_host.picture._pipeline.halftone", lambda grey, _: calls.append(grey) or grey.convert("1")
    )
    with inkdot_host.open_printer("sim") as printer:
        printer.send(document("PDF", 2), copies=3)
        assert (len(calls), pages_on(printer.glass())) == (2, [1, 1, 1, 2, 2, 2])


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("send --join", "--join is for paper"),
        ("send --copies 2", "--copies is for paper"),
        ("print --copies 0", "--copies 0: give a whole number from 1"),
        ("print --join --printer zpl-4in --label 4x6in", "--label sets one"),
        ("send --board pico-printer-58 --join --on-device", "leave out --on-device"),
    ],
)
def test_what_makes_no_sense_is_refused(files, flags, message):
    outcome = host(*flags.split(), "a.pdf", "--port", "sim")
    assert (outcome.code, outcome.out, message in outcome.err) == (2, "", True)


def test_the_library_uses_no_paper_on_a_list_that_cannot_be_printed():
    printer, model = on_model("zpl-4in", width=384)
    with pytest.raises(PictureError, match="has no page 3"):
        printer.send([document("PDF", 3), document("PDF", 2)], page="1,3-")
    with pytest.raises(PictureError, match="the joined pictures would be a label 34000 dots long"):
        printer.send([Image.new("1", (384, 17_000))] * 2, join=True, method="threshold")
    with pytest.raises(OptionError, match="is empty"):
        printer.send([])
    assert model.labels == []


def test_progress_counts_pages_with_their_copies():
    calls = []
    inkdot_host.print_picture(
        document("PDF", 2), "sim", copies=2, page_progress=lambda *call: calls.append(call)
    )
    assert calls == [(done, 4) for done in range(5)]


def test_a_terminal_gets_one_bar_that_counts_pages(files, monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    shown = []
    monkeypatch.setattr(sys, "stderr", Terminal())
    monkeypatch.setattr(_terminal, "_LONG_SECONDS", -1)
    monkeypatch.setattr(_terminal, "_open_bar", lambda _: lambda *call: shown.append(call))
    with _terminal.batch_progress_bar("a.pdf") as (progress, page_progress):
        inkdot_host.print_picture("a.pdf", "sim", progress=progress, page_progress=page_progress)
    assert shown == sorted(shown)
    assert (shown[0], shown[-1]) == ((0, 3, "a.pdf, 0 of 3"), (3, 3, "a.pdf, 3 of 3"))


def interrupted(after):
    def progress(done, total):
        if done == after:
            raise KeyboardInterrupt

    return progress


@pytest.mark.parametrize(
    ("names", "options", "after", "advice"),
    [
        ("a.pdf", {}, 1, "1 of 3 printed; go on with --page 2-"),
        ("a.pdf", {"page": "3,1-2,1"}, 1, "1 of 4 printed; go on with --page 1-2,1"),
        ("a.pdf", {"page": "1,3,2-"}, 1, "1 of 4 printed; go on with --page 3,2-"),
        (
            "a.pdf",
            {"copies": 3},
            4,
            "4 of 9 printed; go on with --page 2-, whose first has 1 of its copies already",
        ),
        ("a.pdf", {"copies": 5, "join": True}, 2, "2 of 5 printed; go on with --copies 3"),
        ("a.pdf b.pdf", {}, 2, "2 of 5 printed; go on with a.pdf --page 3-, and then the pictures after it"),
        ("a.pdf b.pdf", {}, 3, "3 of 5 printed; go on with b.pdf"),
    ],
)
def test_a_break_says_how_to_go_on(files, names, options, after, advice):
    with pytest.raises(KeyboardInterrupt), pytest.warns(match=f"^{advice}$"):
        inkdot_host.print_picture(names.split(), "sim", page_progress=interrupted(after), **options)


@pytest.mark.parametrize("name", ["zpl-4in", "tspl-4in"])
@pytest.mark.parametrize("paper_rows", [4, 8, 10])
def test_going_on_after_a_new_roll_prints_each_label_once(name, paper_rows):
    printer, model = on_model(name, {"paper_rows": paper_rows}, width=384)
    with pytest.raises(DeviceError, match="out of paper"), pytest.warns(match="go on with --page") as warned:
        printer.send(document("PDF", 6))
    model.change(paper_rows=None, no_paper=False)
    printer.send(document("PDF", 6), page=re.search(r"--page (\S+)", str(warned[0].message))[1])
    model.wait()
    assert pages_on(model.glass()) == [1, 2, 3, 4, 5, 6]


@pytest.mark.parametrize("status", [True, False])
def test_a_silent_printer_is_not_said_to_have_printed(status):
    printer, _ = on_model("zpl-4in", {"mute": True}, width=384, status=status)
    with pytest.raises(KeyboardInterrupt), pytest.warns() as warned:
        printer.send(document("PDF", 3), page_progress=interrupted(2))
    assert str(warned[-1].message) == "2 of 3 sent, unconfirmed; go on with --page 3-"


def test_a_broken_job_for_a_file_leaves_nothing_to_go_on_from(files):
    with pytest.raises(KeyboardInterrupt):
        inkdot_host.print_picture("a.pdf", output="job.bin", page_progress=interrupted(2))
    assert not (files / "job.bin").exists()


def test_a_long_job_for_a_file_is_not_held_in_memory(tmp_path):
    with inkdot_host.open_printer(printer="tspl-4in", output=tmp_path / "job") as printer:
        printer.send(dots := scatter(812, 1218))
        tracemalloc.start()
        printer.send(dots, copies=100)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 4e6 < (tmp_path / "job").stat().st_size / 3
