"""Executable RAM, which the growing heap takes unless the imports have taken it first."""

from pathlib import Path

import pytest
from PIL import Image

from tests.support.esp32 import chip, run_on_esp32
from tests.support.paths import PHOTOS

pytestmark = pytest.mark.esp32


# Without this the test would pass on a heap that had never grown.
NO_ROOM_IS_LEFT = """
import esp32
assert max(block[2] for block in esp32.idf_heap_info(esp32.HEAP_EXEC)) < 6000
"""


def test_a_program_whose_canvases_have_taken_the_executable_ram_can_use_everything(
    tmp_path, monkeypatch, capsys
):
    source = Path(__file__).with_name("everything.py").read_text()
    if chip().machine == "esp32c3":  # whose heap grows in steps that leave room for one such buffer
        pair = "Canvas(800, 480), Canvas(800, 240)"
        source = source.replace(pair, "Canvas(800, 480, one), Canvas(800, 240, other)")
        source = "one, other = bytearray(48000), bytearray(24000)\n" + source
    monkeypatch.chdir(tmp_path)
    Image.open(PHOTOS / "astronaut.jpg").resize((120, 90)).save("photo.bmp")
    exec(source, {})
    files = {f"/{path.name}": path.read_bytes() for path in tmp_path.iterdir()}
    source = source.replace("\nsprite = ", NO_ROOM_IS_LEFT + "sprite = ")
    assert run_on_esp32(source, files=files, quick=False) == capsys.readouterr().out
