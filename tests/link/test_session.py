"""One session and its device, behind any number of links."""

import json
import struct

import pytest
from PIL import Image

import inkdot
from inkdot.receiver.frames import done_encoder
from inkdot.receiver.link import Link, serial_link
from inkdot.receiver.session import Session
from inkdot_host.sim._board import SimulatedBoard
from tests.support.link import TappedLine, frame, noise, same, unframe

HELLO = frame(0, b"H", b"\x01abcd")


def picture_frames(picture):
    rows = picture.tobytes()
    messages = [(b"B", struct.pack("<HHHIBB", 0, 0, *picture.size, 0, 2))]
    messages += [(b"R", rows[at : at + 50]) for at in range(0, len(rows), 50)] + [(b"E", b"")]
    return [frame(number, *message) for number, message in enumerate(messages)]


def connect(session, window=256):
    replies = bytearray()
    return Link(session, replies.extend, window, 100), replies


@pytest.mark.parametrize("piece", [1, 7, 10_000])
def test_bytes_may_come_cut_anywhere(piece):
    stream = b"noise" + HELLO + b"".join(picture_frames(noise((128, 64))))
    with SimulatedBoard() as board:
        link, _ = connect(Session())
        for at in range(0, len(stream), piece):
            link.feed(stream[at : at + piece])
    assert same(board.glass(), noise((128, 64)))
    assert link.session.shown == 1


def test_the_last_link_to_greet_has_the_device_and_the_other_cannot_disturb_it():
    ousted, wanted = picture_frames(noise((128, 64), 1)), picture_frames(noise((128, 64), 2))
    with SimulatedBoard() as board:
        session = Session()
        (first, to_first), (second, to_second) = connect(session), connect(session, 1024)
        first.feed(HELLO + b"".join(ousted[:5]))
        second.feed(HELLO + b"".join(wanted[:5]))
        to_first.clear()
        first.feed(ousted[5] + b"#!!")
        first.close()
        second.feed(b"".join(wanted[5:]))
    assert [kind for _, kind, _ in unframe(to_first)] == [b"l", b"l"]
    assert json.loads(unframe(to_second)[0][2][5:])["window"] == 1024
    assert same(board.glass(), noise((128, 64), 2))


def test_closing_a_link_drops_its_picture_and_its_cut_frame():
    frames = picture_frames(noise((128, 64)))
    with SimulatedBoard():
        link, replies = connect(Session())
        link.feed(HELLO + frames[0] + frames[1][:20])
        link.close()
        link.feed(frames[1])
    assert unframe(replies)[-1][1] == b"l"


def test_display_from_open_display_keeps_the_flashed_name_and_tone():
    papers = []
    for own in (False, True):
        line = TappedLine("pico-printer-58")
        if own:
            with line.board:
                line.link = serial_link(Session(inkdot.open_display()), line.link.write, usb=True)
        device = line.host()
        device.send(Image.new("L", (384, 100), 128), method="balanced")
        assert device.info.board == "pico-printer-58"
        papers.append(line.board.glass().crop((0, 0, 384, 100)).convert("L"))
    assert same(*papers)
    assert papers[1].histogram()[0] / 38_400 == pytest.approx(0.32, abs=0.01)


def test_the_quick_done_is_the_specified_frame():
    encode_done = done_encoder()
    assert [encode_done(number) for number in range(256)] == [frame(number, b"d") for number in range(256)]
