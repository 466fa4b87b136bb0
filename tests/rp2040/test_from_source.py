"""The library as mip installs it: source, which the board's own compiler has to take."""

import pytest

from tests.support.paths import FIRMWARE
from tests.support.pico import run_on_pico

pytestmark = pytest.mark.rp2040


@pytest.mark.parametrize("suffix", ["_viper", "_thumb"])
def test_the_board_compiles_every_kernel(suffix):
    names = [
        ".".join(path.relative_to(FIRMWARE).with_suffix("").parts) for path in FIRMWARE.rglob(f"*{suffix}.py")
    ]
    script = f"""
import gc, sys
for name in {names}:
    __import__(name)
    gc.collect()
    print(name)
"""
    assert run_on_pico(script, compiled=False).stdout.split() == names
