"""The library as mip installs it: source, which the board's own compiler has to take."""

import pytest

from tests.support.paths import FIRMWARE
from tests.support.pico import run_on_pico

pytestmark = pytest.mark.rp2040


@pytest.mark.parametrize("package", ["_viper", "_thumb"])
def test_the_board_compiles_every_kernel(package):
    names = [path.stem for path in (FIRMWARE / "inkdot" / package).glob("[!_]*.py")]
    script = f"""
import gc, sys
for name in {names}:
    __import__("inkdot.{package}." + name)
    gc.collect()
    print(name)
"""
    assert run_on_pico(script, compiled=False).stdout.split() == names
