import numpy as np
import pytest
from PIL import Image, ImageOps

from inkdot.canvas import Canvas
from inkdot_host import load_board, save
from tests.codes.support import says
from tests.examples.running import run_example
from tests.files.photos import saved
from tests.support.paths import PHOTOS

on_both_pythons = pytest.mark.parametrize("micropython", [False, True], ids=["cpython", "micropython"])


def shows(glass, words, scale, ink):
    """Whether the words stand anywhere on the glass, dot for dot."""
    canvas = Canvas(6 * scale * len(words), 10 * scale)
    canvas.text(words, 0, 0, scale=scale)
    wanted = np.asarray(Image.frombytes("1", (canvas.width, canvas.height), bytes(canvas.buffer)))
    rows, lines = ([row.tobytes() for row in dots] for dots in (np.asarray(glass) == ink, wanted * 1 == 1))
    return any(
        all(rows[y + offset].startswith(line, x) for offset, line in enumerate(lines))
        for y in range(len(rows) - len(lines) + 1)
        for x in range(glass.width)
    )


@on_both_pythons
@pytest.mark.parametrize(("board", "scale", "ink"), [("pico-ssd1306", 4, 1), ("pico-epaper-2.13", 8, 0)])
def test_the_clock_counts_across_midnight(micropython, board, scale, ink):
    run = run_example("clock", board, micropython=micropython, looks=4)
    moments = [("23:57", "09"), ("23:58", "09"), ("23:59", "09"), ("00:00", "10")]
    for glass, (time, day) in zip(run.seen, moments, strict=True):
        assert shows(glass, time, scale, ink)
        assert shows(glass, f"2025-03-{day}", 1, ink)
    # In simulated time, which a partial refresh takes less of.
    minute, next_minute, midnight = np.diff(run.times)
    assert max(minute, next_minute) < 0.8 * midnight


@on_both_pythons
def test_the_chart_scrolls_once_it_is_full(micropython):
    readings = [65535] * 3 + [0] * 20 + [32768] * 23
    run = run_example("sensor_chart", "pico-ssd1306", micropython=micropython, looks=46, readings=readings)
    assert shows(run.seen[0], "3300 mV", 1, 1)
    assert shows(run.seen[-1], "1650 mV", 1, 1)
    dots = np.asarray(run.seen[-1])
    assert dots[38, 60:].all()
    assert not dots[13:38, 1:-1].any()


def test_the_chart_fills_a_large_panel():
    run = run_example("sensor_chart", "pico-epaper-7.5", looks=2, readings=[32768, 32768])
    assert shows(run.seen[-1], "GPIO 26", 1, 0)
    assert not np.asarray(run.seen[-1])[246, :14].any()


@on_both_pythons
def test_the_slide_show_goes_round_and_skips_what_it_cannot_read(micropython, tmp_path):
    slides = tmp_path / "slides"
    (slides / "d folder").mkdir(parents=True)
    dots = Image.open(PHOTOS / "camera-256.png").resize((128, 64)).convert("1")
    save(dots, slides / "a.pbm")
    (slides / "b.txt").write_text("notes")
    save(Image.new("L", (256, 256), 64), slides / "c.bmp")
    run = run_example("slide_show", "pico-ssd1306", micropython=micropython, looks=3, folder=tmp_path)
    assert run.seen[0].tobytes() == run.seen[2].tobytes() == dots.tobytes()
    assert run.seen[1].getbbox()[::2] == (32, 96)
    lit = 0.25 ** load_board("pico-ssd1306").target.tone.gamma
    assert np.asarray(run.seen[1])[:, 32:96].mean() == pytest.approx(lit, abs=0.02)
    assert "b.txt: not a PBM" in run.stdout


def test_the_slide_show_fits_a_phones_photos_to_the_panel(tmp_path):
    (tmp_path / "slides").mkdir()
    photo = Image.new("RGB", (4032, 3024), "white")
    photo.paste("black", (0, 0, 2016, 3024))
    small = photo.resize((800, 600), Image.Resampling.NEAREST)
    files = {
        "a.jpg": saved(photo, orientation=6),
        "b.jpg": saved(small, progressive=True),
        "c.png": saved(small, "PNG"),
    }
    for name, data in files.items():
        (tmp_path / "slides" / name).write_bytes(data)
    run = run_example("slide_show", "pico-epaper-4.2", micropython=True, looks=3, folder=tmp_path)
    black = [ImageOps.invert(seen.convert("L")).getbbox() for seen in run.seen]
    assert black == [(87, 0, 312, 150), (0, 0, 200, 300), (0, 0, 200, 300)]


@on_both_pythons
@pytest.mark.parametrize("board", ["pico-ssd1306", "pico-epaper-2.13", "pico-printer-58"])
def test_the_guest_code_names_the_network_and_its_password(micropython, board):
    seen = run_example("guest_wifi", board, micropython=micropython).rig.glass()
    assert says(seen) == [b"WIFI:T:WPA;S:Guests;P:open sesame;;"]


def test_the_slide_show_stops_if_it_has_no_pictures(tmp_path):
    (tmp_path / "slides").mkdir()
    with pytest.raises(ValueError, match="no pictures in slides"):
        run_example("slide_show", "pico-ssd1306", folder=tmp_path)


@on_both_pythons
def test_the_receipt_lists_its_items_and_adds_them_up(micropython):
    rig = run_example("receipt", "pico-printer-58", micropython=micropython).rig
    rig.model.finish()
    paper = rig.glass()
    assert shows(paper, "RECEIPT", 4, 1)
    assert all(shows(paper, words, 2, 0) for words in ("Café crème", "9.50 €", "onion", "Crêpe"))
    assert shows(paper, "17.50 €", 3, 0)


@on_both_pythons
def test_camera_frames_are_printed_in_turn_at_twice_their_size(micropython, tmp_path):
    (tmp_path / "frames.raw").write_bytes(bytes([0]) * 19200 + bytes([128]) * 19200)
    rig = run_example("camera_to_printer", "pico-printer-58", micropython=micropython, folder=tmp_path).rig
    rig.model.finish()
    dots = ~np.asarray(rig.glass())
    printed = dots[dots.any(axis=1)]
    assert not printed[:, :32].any()
    assert not printed[:, 352:].any()
    assert len(printed) == pytest.approx(480, abs=2)
    assert printed[:240, 32:352].all()
    assert 0.27 < printed[240:, 32:352].mean() < 0.38
