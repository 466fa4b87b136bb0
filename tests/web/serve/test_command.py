"""`host serve`."""

import subprocess

import pytest

from inkdot_host.options import parse_listen
from tests.support.command import HOST, host
from tests.web.client import ask
from tests.web.serve.gradients import BOARD, shows


def test_command_prints_its_url_and_the_way_to_the_lan(file):
    command = [HOST, "serve", file, "--board", BOARD, "--method", "bayer8", "--listen", "127.0.0.1:0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert shows(ask(process.stdout.readline().strip() + "/picture.png"), 0)
            assert "--listen 0.0.0.0:" in process.stderr.readline()
        finally:
            process.kill()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("wall.png", "give --board or --size"),
        ("gone.png --size 8x8", "there is no file gone.png"),
        ("empty --size 8x8", "holds no files"),
        ("notes --size 8x8", "nothing in notes can be shown"),
        ("notes/a.txt --size 8x8", "not a picture"),
        ("wall.png --size 8x8 --levels 3", "2 or 4 levels"),
        ("wall.png --board pico-ssd1306 --levels 4", "shows 2 levels"),
        ("wall.png --size 8x8 --interval nan", "give seconds above 0"),
        (". --size 8x8 --method none", "there is no method"),
        ("wall.png --size 8x8 --listen 127.0.0.1:99999", "give an address and a port"),
        ("wall.png --size 8x8 --listen lan", "give an address and a port"),
        ("wall.png --size 8x8 --listen http://127.0.0.1", "give an address and a port"),
    ],
)
def test_refusals(file, monkeypatch, arguments, words):
    monkeypatch.chdir(file.parent)
    file.with_name("empty").mkdir()
    file.with_name("notes").mkdir()
    (file.parent / "notes/a.txt").write_text("words")
    outcome = host("serve", "--listen", ":0", *arguments.split())
    assert outcome.code and not outcome.out and words in outcome.err.splitlines()[-1]


def test_listen_takes_either_part():
    typed = ["0.0.0.0", "80", ":80", "[::1]:80", "localhost:0"]
    meant = [("0.0.0.0", 2300), ("127.0.0.1", 80), ("127.0.0.1", 80), ("::1", 80), ("localhost", 0)]
    assert [parse_listen(text, 2300) for text in typed] == meant


def test_port_in_use(url, file):
    outcome = host("serve", file, "--board", BOARD, "--listen", url.removeprefix("http://"))
    assert outcome.code == 1 and "another port" in outcome.err
