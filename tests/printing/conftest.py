import signal

import pytest


@pytest.fixture
def ctrl_c():
    """A test run in the background inherits an order to ignore it."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)
