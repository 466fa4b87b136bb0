"""Transfers over a line that does its worst. `make soak` runs 10,000; test_faults.py a few."""

import random
import sys
from collections import Counter

from PIL import Image

from inkdot_host.errors import InkdotError
from inkdot_host.sim._clock import SECOND
from tests.support.link import ESP32_BOOT_TEXT, Killed, noise, same
from tests.support.usb_bridge import USUAL, BridgedLine

BOARDS = (
    "pico-ssd1306",
    "esp32-ssd1306",
    "pico-epaper-2.13",
    "lilygo-t5-2.13",
    "pico-printer-58",
    "esp32-printer-58",
    "heltec-e290",
)
TRANSFERS_PER_BOARD = 20
LONGEST_SECONDS = 300  # simulated


class FaultyLine(BridgedLine):
    """Flips, drops, doubles or delays one byte in every 1 / `rate`, both ways."""

    def __init__(self, board, rng):
        self.rng = rng
        self.rate = 0
        super().__init__(board)

    def write(self, data):
        for piece, delay in self._damage(data):
            self._outbound_free = max(self._outbound_free, self._now) + delay
            super().write(piece)

    def _reply(self, data):
        for piece, delay in self._damage(bytes(data)):
            self._inbound_free = max(self._inbound_free, self._clock.now) + delay
            super()._reply(piece)

    def settle(self):
        """Let delayed bytes arrive, so that they do not count against a transfer on a better line."""
        self.reopen()
        while self.read(0.1) or self._outbound or self._inbound:
            pass

    def _damage(self, data):
        delay = 0
        while self.rate and (at := int(self.rng.expovariate(self.rate))) < len(data):
            byte = data[at : at + 1]
            fault = self.rng.choice(("flip", "drop", "double", "delay"))
            flipped = bytes([byte[0] ^ 1 << self.rng.randrange(8)])
            yield data[:at] + {"flip": flipped, "drop": b"", "double": byte * 2, "delay": byte}[fault], delay
            delay = int(self.rng.choice((0.01, 0.1, 1)) * self.rng.random() * SECOND) * (fault == "delay")
            data = data[at + 1 :]
        yield data, delay


def numbered_rows(job, count, rng):
    """Rows that each occur once in a run, of bytes that the printer's real-time guard leaves alone."""
    rows = [b"%05d:%03d" % (job, row) + bytes(rng.choices(range(32, 200), k=39)) for row in range(count)]
    return Image.frombytes("1", (384, count), b"".join(rows))


def next_picture(target, job, last, rng):
    if target.kind == "printer":
        return numbered_rows(job, rng.randrange(1, 80), rng)
    size = (target.width, target.height)
    if last is None or rng.random() < 0.4:
        return noise(size, rng.random())
    picture = last.copy() if rng.random() < 0.7 else Image.new("1", size, 255)
    patch = noise((rng.randrange(1, 60), rng.randrange(1, 40)), rng.random())
    picture.paste(patch, (rng.randrange(size[0]), rng.randrange(size[1])))
    return picture


def check(line, picture, succeeded):
    check_rig(line.board._rig, picture, succeeded)


def check_rig(rig, picture, succeeded):
    glass = rig.glass()
    if "printer" in rig.config:
        paper = glass.tobytes()
        labels = [paper[at : at + 9] for at in range(0, len(paper), 48) if paper[at + 5] == ord(":")]
        assert len(labels) == len(set(labels)), "a row was printed twice"
        assert not succeeded or picture.tobytes() in paper, "success, but the paper is wrong"
    elif succeeded:
        assert same(glass, picture), "success, but the glass is wrong"
        assert not getattr(rig.model, "high_voltage", False)


def transfer(line, picture, accident, rng):
    """How one run of the host ends."""
    # An ESP32's e-paper takes some 45 writes, the third and the last but one of which change the rate.
    write = rng.randrange(1, rng.choice((6, 12, 55)) if line.link.variable_baud else 12)
    if accident == "kill":
        line.kill_at(write)
    elif accident == "reset":
        line.on_write(write, lambda data: line.reset(ESP32_BOOT_TEXT, rng.random()) or data)
    started = line.now()
    try:
        with line.host() as device:
            device.send(picture, method="threshold", gamma=1, fit="none", on_device=rng.random() < 0.03)
        outcome = "shown"
    except Killed:
        outcome = "killed"
    except InkdotError as error:
        assert "ModelError" not in str(error), error
        outcome = f"error: {error}"
    line.before_write = None
    assert line.now() - started < LONGEST_SECONDS
    if rng.random() < 0.5:  # or else the next host comes at once
        while line._outbound:
            line.idle(0.1)
        line.idle(0.6)
        assert line.board_baud == USUAL, "mpremote would not find the board"
    check(line, picture, outcome == "shown")
    return outcome


def run(board, seed, transfers=TRANSFERS_PER_BOARD):
    """Count how transfers end, by (damage rate, accident, outcome). Fails on any wrong ending."""
    rng = random.Random(f"{board} {seed}")
    line = FaultyLine(board, rng)
    target = line.host().target
    outcomes = Counter()
    picture = None
    for job in range(transfers):
        line.rate = rng.choices((0.0001, 0.001, 0.005, 0.05), (3, 12, 2, 1))[0]
        line.limit = rng.choices((921_600, 460_800, USUAL), (6, 1, 1))[0]
        accident = rng.choices(("none", "kill", "reset"), (6, 1, 1))[0]
        picture = next_picture(target, job, picture, rng)
        outcome = transfer(line, picture, accident, rng)
        if line.rate > 0.001:
            line.settle()
        assert outcome == "shown" or accident != "none" or line.rate > 0.001, (seed, job, outcome)
        outcomes[line.rate, accident, outcome] += 1
    line.rate, line.limit = 0, 921_600
    picture = next_picture(target, transfers, picture, rng)
    assert transfer(line, picture, "none", rng) == "shown", "the receiver did not recover"
    return outcomes


def main(transfers=10_000):
    import os
    import tempfile

    from tests.bench.table import print_table

    outcomes = Counter()
    with tempfile.TemporaryDirectory() as os.environ["INKDOT_CACHE"]:
        for seed in range(transfers // TRANSFERS_PER_BOARD):
            outcomes += run(BOARDS[seed % len(BOARDS)], seed)
    rows = [(*key, count) for key, count in sorted(outcomes.items())]
    print_table(f"{outcomes.total()} transfers", ("Damaged bytes", "Accident", "Ending", "Count"), rows)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
