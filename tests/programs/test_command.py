"""`host run`, up to its page."""

import json
import os
import signal
import subprocess
import time
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

import pytest
from PIL import Image, ImageSequence

from inkdot_host import run_page
from tests.programs.sources import COUNTER, bar, write
from tests.support.command import HOST, host

EPAPER = """
    import inkdot
    from inkdot.canvas import Canvas
    display, canvas = inkdot.open_display(), Canvas(250, 122)
    for x, refresh in enumerate(("full", "partial", "fast", "partial")):
        canvas.pixel(x, 0, 1)
        display.show(canvas, refresh=refresh)
"""


@pytest.fixture
def counter(tmp_path):
    return write(tmp_path, {"main.py": COUNTER}) / "main.py"


def test_it_saves_the_last_picture_or_all(counter, tmp_path):
    for name in ("last.png", "all.gif"):
        presses = "--press", "15@500ms", "--press", "gp15@1"
        outcome = host("run", counter, "--for", "3s", *presses, "--save", tmp_path / name)
        assert outcome == (0, "ready\npress 1\npress 2\n", "")
    assert bar(Image.open(tmp_path / "last.png"), 0) == 20
    frames = ImageSequence.all_frames(Image.open(tmp_path / "all.gif"), lambda frame: frame.convert("L"))
    assert [bar(frame, 0) for frame in frames[-3:]] == [0, 10, 20]
    assert frames[-2].info["duration"] == pytest.approx(500, abs=50)


def test_epaper_ends_with_its_refreshes(tmp_path):
    outcome = host("run", write(tmp_path, {"main.py": EPAPER}), "--board", "pico-epaper-2.13", "--for", "1m")
    assert outcome == (0, "", "1 full, 1 fast and 2 partial refreshes\n")


def test_an_error_gives_its_traceback_and_status_1(tmp_path):
    outcome = host("run", write(tmp_path, {"main.py": "\n1 / 0"}), "--for", "1s")
    assert outcome.code == 1
    assert outcome.err.startswith("Traceback") and outcome.err.endswith(
        "ZeroDivisionError: division by zero\n"
    )


@pytest.mark.parametrize(
    ("flags", "code", "message"),
    [
        (["--for", "soon"], 2, "--for soon: give a time"),
        (["--for", "1s", "--press", "15"], 2, "give a GPIO and a time"),
        (["--for", "1s", "--press", "15@never"], 2, "give a time"),
        (["--press", "15@1"], 2, "add --for TIME"),
        (["--for", "1s", "--save", "x.png", "--port", "COM3"], 2, "leave out --port"),
        (["--for", "1s", "--save", "nowhere/x.gif"], 1, "make its folder first"),
        (["--port", "wifi://desk"], 2, "give its USB port"),
        (["--port", "COM3", "--pin", "sda=0"], 2, "with --board"),
        (["--for", "1s", "--board", "nothing"], 1, "there is no board"),
    ],
)
def test_wrong_flags_get_one_line(counter, flags, code, message):
    outcome = host("run", counter, *flags)
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (code, "", 1)
    assert message in outcome.err


def ask(url, method="GET", **headers):
    return build_opener(ProxyHandler({})).open(Request(url, None, headers, method=method))


def wait_for(url, part, value):
    state, deadline = {}, time.monotonic() + 120
    with ask(f"{url}api/changes") as lines:
        while state.get(part) != value:
            assert time.monotonic() < deadline, state
            state |= json.loads(lines.readline())
    return state


def test_the_url_comes_first_and_a_stuck_program_hangs_nothing(tmp_path):
    write(tmp_path, {"main.py": "import part\nfor _ in iter(int, 1): pass", "part.py": "print('one')"})
    with subprocess.Popen(
        [HOST, "run", tmp_path, "--no-browser"], stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            url = process.stdout.readline().strip()
            wait_for(url, "output", "one\n")
            write(tmp_path, {"part.py": "print('two')"})
            wait_for(url, "output", "two\n")
            assert [process.stdout.readline() for _ in range(2)] == ["one\n", "two\n"]
        finally:
            process.send_signal(signal.SIGTERM)


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize("flag", ["--no-browser", "--for=1s"])
def test_a_killed_command_leaves_no_process_behind(tmp_path, flag):
    write(tmp_path, {"main.py": "print('busy')\nsum(range(10**18))"})  # which lets no other thread run
    with subprocess.Popen(
        [HOST, "run", tmp_path, flag], stdout=subprocess.PIPE, text=True, start_new_session=True
    ) as process:
        assert "busy\n" in process.stdout
        process.terminate()
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)


def test_a_missing_module_is_waited_for(tmp_path):
    with run_page(write(tmp_path, {"main.py": "import part"})) as server:
        assert "no module named 'part'" in wait_for(server.url, "status", "failed")["error"]
        write(tmp_path, {"lib/part.py": ""})
        assert wait_for(server.url, "status", "ended")["error"] == ""


def test_the_page_is_guarded(counter):
    with run_page(counter) as server:
        root = server.url.rsplit("/", 2)[0]
        for url, headers, code in (
            (f"{root}/guess/api/press/15", {}, 403),
            (f"{server.url}api/press/15", {"Origin": "http://elsewhere.invalid"}, 403),
            (f"{server.url}api/press/15", {"Host": "elsewhere.invalid"}, 403),
            (f"{server.url}api/millivolts/26/3301", {}, 404),
        ):
            with pytest.raises(HTTPError) as refusal:
                ask(url, "POST", **headers)
            assert refusal.value.code == code
        assert wait_for(server.url, "output", "ready\n")["inputs"] == {"buttons": [15], "volts": {"26": 1.65}}
