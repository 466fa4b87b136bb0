"""What `flash` asks of a board besides its files, on stock firmware."""

import pytest

import inkdot_host
from inkdot_host.install._hints import find_hint
from inkdot_host.install._micropython import _identify, _users_files
from inkdot_host.install._remote import BoardStore
from tests.support.pico import EmulatedPico

pytestmark = pytest.mark.rp2040


def test_a_bare_pico_answers_every_probe(monkeypatch):
    monkeypatch.setenv("INKDOT_TIMEOUT", "60")
    with EmulatedPico(None, files={"/data/a.txt": b"a"}) as pico:
        found = _identify(pico.port, "rp2040")
        with BoardStore(pico.port, "rp2040") as store:
            assert not store.is_small
            assert _users_files(store) == {"data/": b"", "data/a.txt": b"a"}
            assert find_hint(store, inkdot_host.load_board("pico-ssd1306").config) is None
    assert (found.chip, found.is_pico_w) == ("rp2040", False)
