"""Text and picture files with 32-bit viper."""

import numpy as np
import pytest

from tests.files.samples import READER, as_pillow_reads, files
from tests.reference import picture_files as reference
from tests.support.pico import run_on_pico
from tests.text.scenes import script_and_output

pytestmark = pytest.mark.rp2040


def test_random_scenes_equal_the_reference():
    script, expected = script_and_output(100)
    assert run_on_pico(script).stdout.splitlines() == expected


def test_picture_files_read_as_pillow_reads_them():
    samples = list(files(9, 3).values())
    grey = np.random.default_rng(0).integers(200, 256, size=(2, 16384))
    cases = [*((data, ()) for data in samples), ("/widest.pgm", (3, 1))]
    expected = [*map(as_pillow_reads, samples), f"16384 {reference.resize(grey, 3, 1).tobytes().hex()}"]
    result = run_on_pico(READER.format(cases), files={"/widest.pgm": reference.pgm(grey)})
    assert result.stdout.splitlines() == expected
