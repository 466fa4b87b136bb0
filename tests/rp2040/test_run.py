"""One program, in the simulator and by `host run --port` on an emulated Pico."""

import pytest

from inkdot_host import load_board, run_program
from tests.programs.sources import SCENE, write
from tests.support.command import host
from tests.support.link import same
from tests.support.pico import EmulatedPico, firmware_files

pytestmark = pytest.mark.rp2040


def test_a_program_gives_the_same_glass_and_leaves_the_boards_files(tmp_path, monkeypatch):
    monkeypatch.setenv("INKDOT_TIMEOUT", "60")
    ending = "    open('/log.txt', 'w').write('x')\n    print('shown')\n    import part\n"
    write(tmp_path, {"main.py": SCENE + ending, "words.txt": "the same", "part.py": "while True: pass"})
    simulated = run_program(tmp_path, 2).glass()
    assert 1000 < simulated.histogram()[255] < 4000

    write(tmp_path, {"part.py": "\n1 / 0"})
    config = load_board("pico-ssd1306").config
    with EmulatedPico(config, files=firmware_files(config)) as pico:
        before = pico.files()
        outcome = host("run", tmp_path, "--port", pico.port)
        assert (outcome.code, outcome.out) == (1, "shown\n"), outcome.err
        assert outcome.err.splitlines()[-2:] == [
            '  File "part.py", line 1, in <module>',
            "ZeroDivisionError: divide by zero",
        ]
        assert same(pico.glass(), simulated)
        assert pico.files() == before


def test_an_endless_program_is_stopped_when_its_time_is_up(tmp_path, monkeypatch):
    monkeypatch.setenv("INKDOT_TIMEOUT", "60")
    write(tmp_path, {"main.py": "import time\nwhile True:\n    time.sleep(1)"})
    with EmulatedPico() as pico:
        assert host("run", tmp_path, "--port", pico.port, "--for", "20s") == (0, "", "")
        write(tmp_path, {"main.py": "print('again')"})
        assert host("run", tmp_path, "--port", pico.port) == (0, "again\n", "")
