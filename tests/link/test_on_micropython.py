"""The receiver on real MicroPython, where viper checks no bounds."""

import json
import random
import struct
import zlib
from pathlib import Path

import pytest

import inkdot_host
from inkdot_host.link import _greeting as greeting
from inkdot_host.link._device import Device
from inkdot_host.sim._rig import Rig
from tests.link.test_faults import Scripted
from tests.support.bridge import run_with_rig
from tests.support.link import TappedLine, frame, noise, same, unframe
from tests.support.micropython import run_micropython
from tests.support.paths import PHOTOS

RUN = "from inkdot.receiver import Receiver\nReceiver().run()"
POLL = """
import sys
from inkdot.receiver import Receiver
receiver = Receiver()
while not receiver.poll():
    pass
"""


def exchange(board, *pictures, **options):
    """What a host sends for these pictures."""
    line = TappedLine(board)
    device = line.host()
    for picture in pictures:
        device.send(picture, **options)
    return bytes(line.sent)


def play_to(board, stream, program=RUN, heap="8m"):
    rig = Rig(inkdot_host.load_board(board).config)
    return rig, unframe(run_with_rig(program, rig, stdin=stream, heap=heap))


@pytest.mark.parametrize("on_device", [False, True])
@pytest.mark.parametrize("board", ["esp32-ssd1306", "lilygo-t5-2.13", "esp32-epaper-7.5"])
def test_photo_reaches_the_glass(board, on_device):
    photo = PHOTOS / "coffee.png"
    # The LilyGO's driver keeps a copy and compares, and its names take a further pool of 8 kB.
    heap = "120k" if board == "lilygo-t5-2.13" else "96k"
    rig, replies = play_to(board, exchange(board, photo, on_device=on_device), heap=heap)
    assert {kind for _, kind, _ in replies} <= {b"g", b"d", b"w"}
    assert same(rig.glass(), inkdot_host.convert(photo, board=board))


def test_a_program_can_poll_for_pictures():
    rig, _ = play_to("esp32-ssd1306", b"noise" + exchange("esp32-ssd1306", noise((128, 64))), POLL)
    assert same(rig.glass(), noise((128, 64)))


# A device that takes anything, and objects if the receiver hands it what the contract rules out.
CHECKING_DEVICE = """
import gc
from inkdot.receiver import Receiver

class Device:
    width, height, kind, levels, align, known, updates, on_wait = 70, 40, "oled", 4, (1, 1), True, 0, None
    def begin(self, x, y, width, height, refresh, levels):
        self.check(0 < width <= 70 - x and 0 < height <= 40 - y and levels in (2, 4))
        self.stride = (width * (levels // 2) + 7) // 8
        self.left = self.stride * height
    def write(self, rows):
        self.left -= len(rows)
        self.check(len(rows) and len(rows) % self.stride == 0 and self.left >= 0)
    def finish(self):
        self.check(self.left == 0)
    def check(self, holds):
        if not holds:
            raise SystemExit(1)
    def abort(self): pass
    def sleep(self): pass
    def contrast(self, value): pass

before = [bytearray(b"Z" * 16) for _ in range(300)][::2]
gc.collect()  # leaves holes, so that the receiver's small buffers lie between these
Receiver(Device()).run()
assert all(canary == b"Z" * 16 for canary in before)
"""


def hostile_session(rng):
    def number(usual):
        return rng.choice([usual] * 60 + [0, 1, 69, 70, 71, 255, 65535])

    def value():
        return rng.choice([0, 1, -1, 2, 255, 256, 1 << 31, 1 << 70, None, True, "x", [], {}, [[0, 1]], 0.5])

    width, height, levels = (
        number(rng.randrange(1, 60)),
        number(rng.randrange(1, 30)),
        rng.choice([2, 4] * 9 + [0, 3]),
    )
    begin = struct.pack("<HHHIBB", number(8), number(2), width, height, number(0) & 255, levels)
    stride = (width * (levels // 2) + 7) // 8
    if rng.random() < 0.6:
        method = {"name": rng.choice([*METHODS, value()])}
        if rng.random() < 0.5:
            method[rng.choice(["level", "seed", "serpentine", "levels", "width", "x"])] = value()
        begin += json.dumps(rng.choice([method] * 9 + [value()])).encode()
        stride = width
    rows = rng.randbytes(max(0, min(stride * height, 3000) + rng.choice([0] * 6 + [-1, 1, 500])))
    if rng.random() < 0.3:
        deflated = zlib.compress(rng.choice([rows[:900], bytes(100_000)]), 9, rng.choice([-10, -15]))
        body = [(b"M", deflated[at : at + 50]) for at in range(0, len(deflated), 50)] + [(b"Z", b"")]
    else:
        body = [(b"R", rows[at : at + 50]) for at in range(0, len(rows), 50)]
    messages = [(b"B", begin), *body, (b"E", b"")]
    for _ in range(rng.choice([0, 0, 1, 3])):
        stray = bytes([rng.choice(b"BURZMESCH?")]), rng.randbytes(rng.choice([0, 1, 6, 12, 18, 50]))
        messages.insert(rng.randrange(len(messages)), stray)
    stream = bytearray(frame(0, b"H", b"\x01fuzz"))
    for count, message in enumerate(messages):
        stream += frame(count & 255, *message)
    for _ in range(rng.choice([0, 0, 0, 2])):
        at = rng.randrange(len(stream))
        stream[at : at + rng.randrange(3)] = rng.choice([b"#", b"=", b"#oo", b"#06======", rng.randbytes(40)])
    return stream + b" " * 128


METHODS = TappedLine("pico-ssd1306").host().info.methods


def test_fuzzing_never_reaches_past_the_checks_or_stops_the_receiver():
    rng = random.Random(7)
    stream = b"".join(hostile_session(rng) for _ in range(1500))
    stream += frame(0, b"H", b"\x01last") + frame(0, b"B", struct.pack("<HHHIBB", 0, 0, 8, 1, 0, 2))
    stream += frame(1, b"R", b"x") + frame(2, b"E")
    replies = unframe(run_micropython(CHECKING_DEVICE, stdin=stream, heap="256k"))
    assert replies[-1] == (3, b"d", b"")
    finished = sum(kind == b"w" and payload != b"\0" for _, kind, payload in replies)
    assert finished > 100
    assert len({payload for _, kind, payload in replies if kind == b"f"}) > 20


RECORDING = json.loads(Path(__file__).with_name("version_1.json").read_text())
RECORDED_GLASS = bytes.fromhex(RECORDING["glass"])


def test_receiver_still_understands_a_version_1_host():
    rig, replies = play_to("esp32-ssd1306", bytes.fromhex("".join(RECORDING["host"])))
    recorded = unframe(bytes.fromhex("".join(RECORDING["board"])))
    assert rig.glass().tobytes() == RECORDED_GLASS
    assert replies[1:] == recorded[1:]
    assert replies[0][2][:5] == recorded[0][2][:5]
    assert json.loads(replies[0][2][5:]).keys() >= json.loads(recorded[0][2][5:]).keys()


def test_host_still_drives_a_version_1_board(monkeypatch):
    (_, _, hello), *_ = unframe(bytes.fromhex(RECORDING["board"][0]))
    monkeypatch.setattr(greeting.os, "urandom", lambda count: hello[1 : 1 + count])
    answers = iter(RECORDING["board"])
    line = Scripted(lambda data: bytes.fromhex(next(answers)))
    device = Device(lambda: line)
    assert (device.target.width, device.target.height, device.target.tone.gamma) == (128, 64, 1.5)
    device.set_contrast(64)
    device.send(noise((128, 64)))
    assert line.sent.hex() == "".join(RECORDING["host"][: len(unframe(line.sent))])
