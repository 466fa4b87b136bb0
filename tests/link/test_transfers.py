"""The link when nothing goes wrong: what arrives, and what it costs."""

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from PIL import Image, ImageDraw

import inkdot_host
from inkdot.canvas import Canvas
from inkdot.receiver import _framing_viper as framing
from inkdot_host.errors import BoardError, OptionError
from inkdot_host.link import _protocol as protocol
from inkdot_host.link._channel import Channel, Message
from tests.support import thumb
from tests.support.link import Killed, TappedLine, frame, noise, same, unframe
from tests.support.paths import PHOTOS

PHOTO = PHOTOS / "astronaut.jpg"
THUMB = thumb.load("inkdot.receiver._framing_thumb")
DISPLAYS = [name for name in inkdot_host.board_names() if "printer" not in name]


@given(st.integers(0, 255), st.binary(max_size=300))
def test_frames_are_as_the_specification_says(number, payload):
    wire = protocol.encode(number, protocol.ROWS, payload)
    assert bytes(wire) == frame(number, b"R", payload)
    assert bytes(protocol.decode(memoryview(wire)[3:])) == bytes([number]) + b"R" + payload


@given(st.lists(st.sampled_from(b"=A#\x00\xff}"), max_size=40).map(bytes))
def test_thumb_unescapes_as_viper_does(body):
    assembled, compiled = bytearray(body), bytearray(body)
    assert THUMB.unescape(assembled, len(body)) == framing.unescape(compiled, len(body))
    assert assembled == compiled


@given(st.binary(max_size=100))
@example(bytes(range(256)))
def test_thumb_escapes_as_viper_does(body):
    assembled, compiled = bytearray(3 + 2 * len(body)), bytearray(3 + 2 * len(body))
    assert THUMB.escape(bytearray(body), len(body), assembled, 3) == framing.escape(
        body, len(body), compiled, 3
    )
    assert assembled == compiled


def test_every_flipped_bit_is_noticed():
    body = frame(7, b"R", bytes(range(64)))[3:]
    for bit in range(8 * len(body)):
        damaged = bytearray(body)
        damaged[bit // 8] ^= 1 << bit % 8
        assert protocol.decode(memoryview(damaged)) is None


@pytest.mark.parametrize("on_device", [False, True])
@pytest.mark.parametrize("board", DISPLAYS)
def test_glass_equals_convert(board, on_device):
    with inkdot_host.connect("sim", board=board) as device:
        device.send(PHOTO, on_device=on_device)
        assert same(device.glass(), inkdot_host.convert(PHOTO, board=board))


@pytest.mark.parametrize("on_device", [False, True])
@pytest.mark.parametrize("board", ["pico-printer-58", "esp32-printer-58"])
def test_paper_equals_convert_but_for_the_real_time_guard(board, on_device):
    wanted = inkdot_host.convert(PHOTO, board=board)
    with inkdot_host.connect("sim", board=board) as device:
        device.send(PHOTO, on_device=on_device)
        paper = device.glass().tobytes()
    assert paper[len(wanted.tobytes()) :].strip(b"\xff") == b""
    assert {pair for pair in zip(wanted.tobytes(), paper, strict=False) if pair[0] != pair[1]} <= {
        (0xEF, 0xDF)
    }


@pytest.mark.parametrize("on_device", [False, True])
def test_four_greys(on_device):
    options = {"levels": 4, "method": "bayer8"}
    with inkdot_host.connect("sim", board="pico-epaper-7.5") as device:
        device.send(PHOTO, on_device=on_device, **options)
        assert same(device.glass(), inkdot_host.convert(PHOTO, board="pico-epaper-7.5", **options))
        assert len(device.glass().getcolors()) == 4


@pytest.mark.parametrize(
    "options",
    [
        {"method": "floyd-steinberg", "serpentine": True},
        {"method": "random", "seed": 12345},
        {"method": "threshold", "level": 90},
        {"method": "blue-noise"},
    ],
)
def test_board_halftones_with_the_options_given(options):
    with inkdot_host.connect("sim", board="esp32-ssd1306") as device:
        device.send(PHOTO, on_device=True, **options)
        assert same(device.glass(), inkdot_host.convert(PHOTO, board="esp32-ssd1306", **options))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"method": "best", "on_device": True}, "host"),
        ({"levels": 4}, "levels"),
        ({"refresh": "quick"}, "auto, full"),
        ({"gama": 2}, "gama"),
    ],
)
def test_wrong_options_are_refused_before_anything_is_sent(options, words):
    line = TappedLine("pico-ssd1306")
    with pytest.raises(OptionError, match=words):
        line.host().send(PHOTO, **options)
    assert [kind for _, kind, _ in unframe(line.sent)] == [b"H"]


@pytest.mark.parametrize("board", ["pico-ssd1306", "esp32-ssd1306"])
def test_all_byte_values_arrive_and_none_that_a_repl_acts_on_is_sent(board):
    data = bytes(range(256)) + noise((128, 48)).tobytes()
    line = TappedLine(board)
    channel = Channel(line)
    pieces, at = [], 0
    for length in (63, 64, 65, 128, 704):
        pieces.append(Message(protocol.ROWS, data[at : at + length]))
        at += length
    begin = Message(protocol.BEGIN, bytes.fromhex("0000 0000 8000 40000000 00 02"))
    channel.deliver([begin, *pieces, Message(protocol.END)])
    assert line.board.glass().tobytes() == data
    assert not set(line.sent + line.received) & set(b"\x01\x02\x03\x04\x05\t\n\r\x10\x1b")


def test_window_is_kept_full_and_never_exceeded():
    line = TappedLine("esp32-epaper-7.5")
    line.host().send(noise((800, 480)))
    assert 240 < line.most_unread <= 256
    assert line.dropped == 0
    assert b" " * 64 not in line.sent  # so nothing was sent twice


def test_line_drops_what_a_busy_esp32_cannot_hold():
    line = TappedLine("esp32-ssd1306")
    line.host()
    line.board._rig.clock.advance(10**9)
    line.write(b" " * 300)
    line.read(2)
    assert line.dropped == 40


def test_nothing_is_dropped_when_a_new_host_finds_the_board_refreshing():
    def leave(done, total):
        if done == total:
            raise Killed

    line = TappedLine("lilygo-t5-2.13")
    with pytest.raises(Killed):
        line.host().send(noise((250, 122), 1), progress=leave)
    line.host().send(noise((250, 122), 2))
    assert len(line.model.refreshes) == 2
    assert line.dropped == 0
    assert same(line.board.glass(), noise((250, 122), 2))


def test_success_comes_only_after_the_refresh():
    line = TappedLine("pico-epaper-2.13")
    line.host().send(PHOTO)
    assert line.now() * 1e9 >= line.model.refreshes[-1].end > 1e9


def test_progress_rises_to_the_total():
    seen = []
    TappedLine("esp32-ssd1306").host().send(PHOTO, progress=lambda *pair: seen.append(pair))
    assert seen == sorted(seen)
    assert seen[-1] == (1024, 1024)
    assert len(set(seen)) > 4


def clock_face(text):
    picture = Image.new("1", (296, 128), 1)
    ImageDraw.Draw(picture).text((30, 20), text, font_size=64, fill=0)
    return picture


def test_next_run_sends_only_the_changed_digit():
    line = TappedLine("pico-epaper-2.9")
    with line.host() as device:
        device.send(clock_face("12:37"))
    line.sent.clear()
    with line.host() as device:
        device.send(clock_face("12:38"))
    assert len(line.sent) <= 200
    assert same(line.board.glass(), clock_face("12:38"))
    assert [refresh.kind for refresh in line.model.refreshes] == ["full", "partial"]


def draw_behind_the_hosts_back(line, _):
    with line.board:
        line.link.session.device.show(Canvas(296, 128))


def spoil_the_cache(_, cache):
    for path in cache.rglob("*.bits"):
        path.write_bytes(bytes(path.stat().st_size))


@pytest.mark.parametrize("same_host", [False, True])
@pytest.mark.parametrize(
    "event",
    [lambda line, _: line.reset(), draw_behind_the_hosts_back, spoil_the_cache],
)
@pytest.mark.parametrize("text", ["12:37", "12:38"])
def test_glass_is_right_whatever_happened_since_the_last_picture(
    event, same_host, text, tmp_path, monkeypatch
):
    monkeypatch.setenv("INKDOT_CACHE", str(tmp_path))
    line = TappedLine("pico-epaper-2.9")
    device = line.host()
    device.send(clock_face("12:37"))
    if not same_host:
        device.close()
    event(line, tmp_path)
    (device if same_host else line.host()).send(clock_face(text))
    assert same(line.board.glass(), clock_face(text))


@pytest.mark.parametrize("board", DISPLAYS)
def test_small_changes_leave_the_rest_alone(board):
    line = TappedLine(board)
    device = line.host()
    size = (device.target.width, device.target.height)
    picture = noise(size)
    device.send(picture)
    for seed, corner in enumerate([(3, 5), (size[0] - 7, size[1] - 3), (0, 0)]):
        picture = picture.copy()
        picture.paste(noise((10, 9), seed + 1), corner)
        line.sent.clear()
        device.send(picture)
        assert same(line.board.glass(), picture)
        assert len(line.sent) < 300


def test_picture_is_sent_again_if_the_boards_own_program_draws_in_the_middle_of_it():
    line = TappedLine("pico-epaper-2.9")
    device = line.host()
    line.on_write(5, lambda data: draw_behind_the_hosts_back(line, None) or data)
    device.send(noise((296, 128)))
    assert same(line.board.glass(), noise((296, 128)))


def test_unchanged_picture_causes_no_refresh_unless_a_full_one_is_asked_for():
    line = TappedLine("pico-epaper-2.13")
    device = line.host()
    for refresh in ("auto", "auto", "full"):
        device.send(PHOTO, refresh=refresh)
    assert [refresh.kind for refresh in line.model.refreshes] == ["full", "full"]


def test_clear_sleep_and_contrast():
    line = TappedLine("pico-ssd1306")
    device = line.host()
    device.send(PHOTO)
    device.set_contrast(17)
    assert line.model.contrast == 17
    device.sleep()
    assert line.model.asleep
    device.send(PHOTO)
    assert line.board.glass().getbbox()
    device.clear()
    assert not line.board.glass().getbbox()


def test_board_file_on_a_real_port_gives_its_tone_but_cannot_be_another_panel(tmp_path, monkeypatch):
    (tmp_path / "mine.toml").write_text('base = "pico-ssd1306"\n[tone]\ngamma = 3\n')
    line = TappedLine("pico-ssd1306")
    monkeypatch.setattr("inkdot_host.link.SerialLine", lambda name, baud: line)
    assert inkdot_host.connect("port", board=tmp_path / "mine.toml").target.tone.gamma == 3
    with pytest.raises(BoardError, match="set up as pico-ssd1306, not badger2040"):
        inkdot_host.connect("port", board="badger2040").send(PHOTO)


def test_sharp_keeps_toggling_vcom_while_the_link_is_idle():
    line = TappedLine("pico-sharp-2.7")
    device = line.host()
    device.send(PHOTO)
    line.read(30)
    device.send(noise((400, 240)))
    assert len(line.model.vcom_toggles) >= 25
    assert line.model.longest_vcom_gap < 1.5e9
