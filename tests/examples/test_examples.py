"""Each example, unchanged, through the library of `host run`."""

from datetime import datetime

import numpy as np
import pytest
from PIL import Image, ImageOps

from inkdot import text
from inkdot.canvas import Canvas
from inkdot.fonts import bold16, digits48, icons16, sans12, sans16, tiny
from inkdot_host import encode, load_board
from inkdot_host.errors import ProgramError
from inkdot_host.sim._rig import Rig
from tests.codes.support import says
from tests.examples.scenes import EXAMPLES, SCENES, manual_picture, put, run_example, scene_glass
from tests.files.photos import saved
from tests.support.bridge import run_with_rig
from tests.support.link import same
from tests.support.paths import PHOTOS, ROOT

# On unix MicroPython an example is looked at whenever it sleeps, until it has been seen enough.
_UNTIL_SLEEP = """
import machine, sys, time as real
class time:
    ticks_ms = real.ticks_ms
    sleep = lambda seconds: machine.look() and sys.exit()
sys.modules["time"] = time
try:
    exec({source!a}, {{"__name__": "__main__"}})
except SystemExit:
    pass
"""


def on_micropython(name, board, files, folder, looks=1):
    """The glass at each of the first sleeps, or else at the end."""
    rig, seen = Rig(load_board(board).config), []
    put(folder, files)
    script = _UNTIL_SLEEP.format(source=(EXAMPLES / f"{name}.py").read_text(encoding="utf-8"))
    run_with_rig(
        script, rig, cwd=folder, calls={"look": lambda: seen.append(rig.glass()) or len(seen) == looks}
    )
    if "printer" in rig.config:
        rig.model.finish()
    return seen or [rig.glass()]


def shows(glass, words, ink, **style):
    """Whether the words stand anywhere on the glass, dot for dot."""
    canvas = Canvas(*text.measure(words, **style))
    canvas.text(words, 0, 0, **style)
    drawn = Image.frombytes("1", (canvas.width, canvas.height), bytes(canvas.buffer))
    wanted = np.asarray(drawn.crop(drawn.getbbox()))
    rows, lines = ([row.tobytes() for row in dots] for dots in (np.asarray(glass) == ink, wanted * 1 == 1))
    return any(
        all(rows[y + offset].startswith(line, x) for offset, line in enumerate(lines))
        for y in range(len(rows) - len(lines) + 1)
        for x in range(glass.width)
    )


@pytest.mark.parametrize("name", sorted(path.stem for path in EXAMPLES.glob("*.py")))
def test_the_manual_shows_what_it_draws(name):
    in_manual = Image.open(ROOT / "docs/images" / f"example-{name.replace('_', '-')}.png")
    assert in_manual.tobytes() == manual_picture(name).tobytes(), "run docs/generate/examples.py"


@pytest.mark.parametrize("name", sorted(SCENES.keys() - {"clock", "game"}))  # those need a reset, and chance
def test_micropython_draws_the_same(name, tmp_path):
    (real,) = on_micropython(name, SCENES[name]["board"], SCENES[name].get("files", {}), tmp_path)
    untouched = {"menu": {"presses": ()}, "sensor_chart": {"duration": 0.9, "volts": {26: 0}}}.get(name)
    assert same(real, run_example(name, **untouched).glass() if untouched else scene_glass(name))


def test_the_dashboard_has_its_readings():
    glass = scene_glass("weather")
    assert shows(glass, "11°", 0, font=digits48) and shows(glass, "Friday 14 March", 1, font=bold16)


@pytest.mark.parametrize("board", ["pico-epaper-2.13", "lilygo-t5-2.13"])
def test_the_clock_counts_across_midnight_and_flashes_once_in_six(board):
    run = run_example("clock", board=board, duration="10m", start=datetime(2025, 3, 9, 23, 58))
    for frame, (time, day) in zip(
        run.frames, [("23:58", "Sun 9 Mar"), ("23:59", "Sun 9 Mar"), ("00:00", "Mon 10 Mar")], strict=False
    ):
        assert shows(frame.picture, time, 0, font=digits48) and shows(frame.picture, day, 0, font=sans16)
    assert (len(run.frames), run.refreshes["full"], run.refreshes["partial"]) == (10, 2, 8)


@pytest.mark.parametrize(("board", "ink"), [("pico-ssd1306", 1), ("pico-epaper-2.13", 0)])
def test_the_menu_moves_and_switches(board, ink):
    run = run_example("menu", board=board, duration=30, presses=[(14, 10), (15, 20)])
    assert shows(run.glass(9), "Wi-Fi", 1 - ink, font=sans12) and shows(
        run.glass(19), "Wi-Fi", ink, font=sans12
    )
    assert [shows(run.glass(at), icons16.TICK, 1 - ink, font=icons16) for at in (19, 30)] == [False, True]


def test_the_game_is_lost_without_a_jump():
    lost, jumped = (
        run_example("game", duration=3, presses=presses).glass() for presses in ([], [(15, 1.62)])
    )
    assert shows(lost, "Game over", 1, font=bold16)
    assert shows(jumped, "Score 1", 1, font=tiny) and not shows(jumped, "Game over", 1, font=bold16)


def test_the_chart_scrolls_once_it_is_full():
    run = run_example("sensor_chart", duration=48, volts={26: [(3.3, 0), (0, 3), (1.65, 23)]})
    assert shows(run.glass(1), "3300 mV", 1)
    assert shows(run.glass(), "1650 mV", 1)
    dots = np.asarray(run.glass())
    assert dots[38, 60:].all()
    assert not dots[13:38, 1:-1].any()


def test_the_chart_fills_a_large_panel():
    glass = run_example("sensor_chart", board="pico-epaper-7.5", duration="4m", volts={}).glass()
    assert shows(glass, "GPIO 26", 0)
    assert not np.asarray(glass)[246, :14].any()


def test_the_slide_show_goes_round_and_skips_what_it_cannot_read():
    dots = Image.open(PHOTOS / "camera-256.png").resize((128, 64)).convert("1")
    files = {
        "slides/a.pbm": encode(dots, "pbm"),
        "slides/b.txt": b"notes",
        "slides/c.bmp": encode(Image.new("L", (256, 256), 64), "bmp"),
        "slides/d folder/e.txt": b"",
    }
    run = run_example("slide_show", duration=12, files=files)
    assert run.glass(2).tobytes() == run.glass().tobytes() == dots.tobytes()
    assert run.glass(7).getbbox()[::2] == (32, 96)
    lit = 0.25 ** load_board("pico-ssd1306").target.tone.gamma
    assert np.asarray(run.glass(7))[:, 32:96].mean() == pytest.approx(lit, abs=0.02)
    assert "b.txt: not a PBM" in run.output


def test_the_slide_show_fits_a_phones_photos_to_the_panel(tmp_path):
    photo = Image.new("RGB", (4032, 3024), "white")
    photo.paste("black", (0, 0, 2016, 3024))
    small = photo.resize((800, 600), Image.Resampling.NEAREST)
    files = {
        "slides/a.jpg": saved(photo, orientation=6),
        "slides/b.jpg": saved(small, progressive=True),
        "slides/c.png": saved(small, "PNG"),
    }
    seen = on_micropython("slide_show", "pico-epaper-4.2", files, tmp_path, looks=3)  # whose viper is quicker
    black = [ImageOps.invert(glass.convert("L")).getbbox() for glass in seen]
    assert black == [(87, 0, 312, 150), (0, 0, 200, 300), (0, 0, 200, 300)]


def test_the_slide_show_stops_if_it_has_no_pictures():
    with pytest.raises(ProgramError, match="no pictures in slides"):
        run_example("slide_show", files={"slides/notes.txt": b"notes"})


@pytest.mark.parametrize("board", ["pico-ssd1306", "pico-epaper-2.13", "pico-printer-58"])
def test_the_guest_code_names_the_network_and_its_password(board):
    assert says(run_example("guest_wifi", board=board, duration=30).glass()) == [
        b"WIFI:T:WPA;S:Guests;P:open sesame;;"
    ]


def test_the_receipt_lists_its_items_and_adds_them_up():
    paper = scene_glass("receipt")
    assert all(shows(paper, words, 0, font=sans12, scale=2) for words in ("Café crème", "9.50 €", "onion"))
    assert shows(paper, "17.50 €", 0, font=bold16, scale=2)
    assert says(paper) == [b"https://example.com/receipts/1047"]


def test_camera_frames_are_printed_in_turn_at_twice_their_size():
    frames = {"frames.raw": bytes([0]) * 19200 + bytes([128]) * 19200}
    dots = ~np.asarray(run_example("camera_to_printer", duration="3m", files=frames).glass())
    printed = dots[dots.any(axis=1)]
    assert not printed[:, :32].any()
    assert not printed[:, 352:].any()
    assert len(printed) == pytest.approx(480, abs=2)
    assert printed[:240, 32:352].all()
    assert 0.27 < printed[240:, 32:352].mean() < 0.38
