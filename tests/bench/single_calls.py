"""A table of the cycles that single calls take on the emulated Pico."""

from tests.bench.table import print_table
from tests.support.pico import CYCLES_PER_US, run_on_pico

_SCRIPT = """
import gc, time
{setup}
def measure(work):
    work()
    gc.collect()
    start = time.ticks_us()
    work()
    print(time.ticks_diff(time.ticks_us(), start))

for work in lambda: None, {works}:
    measure(work)
"""


def print_calls(title, setup, calls, files=None):
    """Time the second run of each expression in `calls`, so that first imports are left out."""
    script = _SCRIPT.format(setup=setup, works=", ".join(f"lambda: {call}" for call in calls))
    overhead, *times = map(int, run_on_pico(script, files=files).stdout.split())
    rows = [
        (f"`{call}`", f"{(time - overhead) * CYCLES_PER_US:,}")
        for call, time in zip(calls, times, strict=True)
    ]
    print_table(title, ("Call", "Cycles"), rows)
