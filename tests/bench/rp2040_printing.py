"""The board's own work for a printed row, beside the 30 ms that a panel printer takes over one."""

from inkdot.drivers._escpos import COMMANDS
from tests.bench.table import print_table
from tests.support.pico import run_on_pico

SCRIPT = """
import gc, os, time

def used():
    gc.collect()
    return gc.mem_alloc()

class Bench:  # a port that drops everything, and a clock that jumps over every wait
    now = 0
    def write(self, data): return len(data)
    def ticks_us(self): return self.now
    def ticks_diff(self, later, earlier): return later - earlier
    def sleep_us(self, duration): self.now += duration
    def sleep_ms(self, duration): self.now += duration * 1000

rows, bench = os.urandom(48 * 24), Bench()
before = used()
from inkdot.drivers.printer import Printer
printer = Printer(bench, baud=19200, command={command!r}, status=False, clock=bench, fresh=True)
printer.begin()
start = time.ticks_us()
printer.write(rows)
print(time.ticks_diff(time.ticks_us(), start) // 24, used() - before)
"""


def main():
    def rows():
        for command in COMMANDS:
            took, heap = map(int, run_on_pico(SCRIPT.format(command=command)).stdout.split())
            yield command, f"{took / 1000:.1f}", 30, f"{heap / 1024:.1f}"

    print_table(
        "Printer driver: encoding and pacing a row of 384 dots",
        ("Command", "ms a row", "The printer's ms a row", "Heap with code, kB"),
        rows(),
    )
