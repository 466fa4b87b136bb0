import pytest

from inkdot_host import run_program
from tests.programs.sources import write


@pytest.fixture
def run(tmp_path):
    """Run this source as main.py, beside these other files."""

    def run(source, duration=5, files=None, **options):
        return run_program(write(tmp_path, {"main.py": source, **(files or {})}), duration, **options)

    return run
