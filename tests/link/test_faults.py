"""The link when things go wrong."""

import pytest
from PIL import Image

from inkdot_host.errors import DeviceError, LinkError
from inkdot_host.link import _greeting as greeting
from inkdot_host.link import _protocol as protocol
from inkdot_host.link._channel import Channel
from tests.link import soak
from tests.support.link import ESP32_BOOT_TEXT, Killed, TappedLine, frame, noise, same, unframe


@pytest.mark.parametrize("board", soak.BOARDS)
def test_seeded_fault_run_ends_in_the_picture_or_a_clear_error(board):
    outcomes = soak.run(board, seed=1)
    assert sum(count for (_, _, outcome), count in outcomes.items() if outcome == "shown") >= 10


def test_greeting_succeeds_when_opening_the_port_resets_the_board():
    line = TappedLine("esp32-ssd1306")
    line.reset(ESP32_BOOT_TEXT, boot_seconds=1.5)
    line.host().send(noise((128, 64)))
    assert same(line.board.glass(), noise((128, 64)))


@pytest.mark.parametrize("board", ["pico-epaper-2.13", "lilygo-t5-2.13"])
@pytest.mark.parametrize("write", [1, 2, 3, 5])
def test_next_host_works_after_one_was_killed_in_mid_frame(board, write):
    line = TappedLine(board)
    line.kill_at(write)
    with pytest.raises(Killed):
        line.host().send(noise((250, 122), 1))
    line.host().send(noise((250, 122), 2))
    assert same(line.board.glass(), noise((250, 122), 2))


def test_display_gets_the_whole_picture_again_after_a_reset():
    line = TappedLine("esp32-ssd1306")
    line.on_write(6, lambda data: line.reset(ESP32_BOOT_TEXT, 1) or data)
    line.host().send(noise((128, 64)))
    assert same(line.board.glass(), noise((128, 64)))


def test_damaged_frame_after_a_reset_is_not_taken_for_progress():
    line = TappedLine("esp32-ssd1306")
    line.write(frame(255, b"R", b"rows").replace(b"rows", b"raws"))
    assert unframe(line.read(1)) == [(0, b"l", b"")]


def test_print_job_is_not_repeated_after_a_reset():
    line = TappedLine("esp32-printer-58")
    line.on_write(40, lambda data: line.reset() or data)
    with pytest.raises(LinkError, match="restarted during the job"):
        line.host().send(noise((384, 200)))
    assert 0 < line.board.glass().height < 200


def test_lost_replies_do_not_double_a_row():
    class Deaf(TappedLine):
        count = 0

        def read(self, timeout):
            self.count += 1
            data = super().read(timeout)
            return data if self.count % 3 == 0 else b""

    line = Deaf("esp32-printer-58")
    picture = soak.numbered_rows(0, 60, soak.random.Random(0))
    line.host().send(picture)
    soak.check(line, picture, succeeded=True)
    assert len(unframe(line.sent)) > len({frame[:2] for frame in unframe(line.sent)})


def test_cut_cable_is_an_error_in_bounded_time():
    line = TappedLine("pico-ssd1306")
    device = line.host()
    line.before_write = lambda data: b""
    with pytest.raises(LinkError, match="stopped answering"):
        device.send(noise((128, 64)))
    assert line.now() < 10


def test_display_missing_at_boot_is_reported_and_found_once_plugged_in():
    line = TappedLine("pico-ssd1306")
    line.model.address = 0x3D
    line.reset()
    device = line.host()
    assert "0x3d" in device.info.fault.lower()
    with pytest.raises(DeviceError, match=r"(?i)0x3c"):
        device.send(noise((128, 64)))
    line.model.address = 0x3C
    device.send(noise((128, 64)))
    assert same(line.board.glass(), noise((128, 64)))


@pytest.mark.parametrize("level", [0, 1])
def test_stuck_busy_comes_back_as_words(level):
    line = TappedLine("pico-epaper-2.13")
    line.model.busy_stuck = level
    with pytest.raises(DeviceError, match="BUSY"):
        line.host().send(noise((250, 122)))
    assert line.now() < 90


def interrupt(data):
    raise KeyboardInterrupt


@pytest.mark.parametrize("write", [3, 200, 430])
def test_ctrl_c_on_the_host_leaves_epaper_unpowered(write):
    line = TappedLine("esp32-epaper-7.5")
    device = line.host()
    line.on_write(write, lambda data: interrupt(data))
    with pytest.raises(KeyboardInterrupt):
        device.send(noise((800, 480)) if write < 400 else noise((800, 480), 1), on_device=write > 400)
    assert not line.model.high_voltage
    with line.board, pytest.raises(ValueError, match="begin"):  # no update is left open
        line.link.session.device.write(bytes(100))


def test_ctrl_c_during_a_refresh_waits_for_the_power_to_go_off():
    line = TappedLine("pico-epaper-7.5")
    device = line.host()

    def progress(done, total):
        if done == total and not interrupted:
            interrupted.append(done)
            raise KeyboardInterrupt

    interrupted = []
    with pytest.raises(KeyboardInterrupt):
        device.send(Image.new("1", (800, 480)), progress=progress)
    assert line.model.refreshes
    assert not line.model.high_voltage


def test_ctrl_c_on_the_host_leaves_a_printer_ready():
    line = TappedLine("esp32-printer-58")
    device = line.host()
    line.on_write(30, interrupt)
    with pytest.raises(KeyboardInterrupt):
        device.send(noise((384, 300)))
    line.model.finish()  # raises on an unfinished command
    picture = soak.numbered_rows(1, 30, soak.random.Random(0))
    line.host().send(picture)
    soak.check(line, picture, succeeded=True)
    assert not any(line.model.state.text)


class Scripted:
    """A port on which `answer(data)` is at the other end."""

    name = "/dev/ttyACM0"

    def __init__(self, answer):
        self.answer, self.time, self.waiting, self.sent = answer, 0, b"", b""

    def write(self, data):
        self.sent += data
        self.waiting += self.answer(data)

    def read(self, timeout):
        data, self.waiting = self.waiting, b""
        self.time += 0.001 if data else timeout
        return data

    def now(self):
        return self.time

    def close(self):
        pass


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (lambda data: b"", "nothing answers.*host flash"),
        (lambda data: data, "something other than inkdot.*host flash"),
        (lambda data: b"rst:0x1,boot:0x3\r\nwaiting for download\r\n", "boot loader.*--micropython"),
    ],
)
def test_port_with_no_receiver_gets_the_cure_and_no_key_that_runs_or_interrupts(answer, words):
    line = Scripted(answer)
    with pytest.raises(LinkError, match=words):
        Channel(line)
    assert not set(line.sent) & set(b"\x01\x03\x04\x05\r\n")
    assert line.now() < 10


@pytest.mark.parametrize(("version", "cure"), [(0, "the board with `host flash`"), (2, "on this computer")])
def test_other_protocol_version_says_which_side_to_update(version, cure):
    line = Scripted(lambda data: frame(0, b"g", bytes([version]) + unframe(data)[0][2][1:] + b"\xff later"))
    with pytest.raises(LinkError, match=f"protocol {version}.*update .*{cure}"):
        Channel(line)


def test_board_tells_a_host_of_another_version_its_own_and_takes_nothing():
    line = TappedLine("pico-ssd1306")
    line.write(frame(0, b"H", b"\x02abcd and more") + frame(0, b"S"))
    hello, refusal = unframe(line.read(1) + line.read(1))
    assert hello[2][:5] == bytes([protocol.VERSION]) + b"abcd"
    assert refusal[1] == b"l"


def test_greeting_of_later_firmware_may_say_more():
    text = b'{"firmware":"9","micropython":"2","board":"b","window":256,"inflate":100,'
    text += b'"methods":"a","tone":{},"colours":3}'
    assert greeting._parse("port", 1, text).methods == ("a",)


def test_display_that_was_unplugged_works_again_once_it_is_back():
    line = TappedLine("pico-ssd1306")
    device = line.host()
    line.model.connected = False
    with pytest.raises(DeviceError, match="I2C"):
        device.send(noise((128, 64)))
    line.model.connected = True
    device.send(noise((128, 64), 1))
    assert same(line.board.glass(), noise((128, 64), 1))


def test_printer_that_ran_out_in_mid_job_does_not_report_the_retry_as_printed():
    line = TappedLine("pico-printer-58")
    line.model.change(paper_rows=40)
    for _ in range(2):
        with pytest.raises(DeviceError, match="paper"):
            line.host().send(noise((384, 100)))


def traceback(error, file="inkdot/dither/__init__.py"):
    lines = ["Traceback (most recent call last):", '  File "main.py", line 2, in <module>']
    return "\r\n".join([*lines, f'  File "{file}", line 7, in <module>', error, ""]).encode()


def prompt(on_start, delay=0):
    """A REPL that echoes. It prints `on_start` `delay` writes after the line that starts the receiver."""
    later = []

    def answer(data):
        if data.endswith(b"\r"):
            later.extend([b"\r\n"] * delay + [b"\r\n" + on_start + b">>> "])
        if later:
            return later.pop(0)
        return b"\r\n>>> " if data == b"\x03" else data.replace(b"__na\t", b"__name__")

    return answer


NO_MEMORY = "MemoryError: memory allocation failed, allocating 1336 bytes"


@pytest.mark.parametrize("delay", [0, 2])
@pytest.mark.parametrize(
    ("printed", "words"),
    [
        (traceback(NO_MEMORY), f"failed to start: {NO_MEMORY} (inkdot/dither/__init__.py, line 7); reset"),
        (NO_MEMORY.encode() + b"\r\n", f"failed to start: {NO_MEMORY}; reset"),
        (traceback("Odd: \x1b[2Jthing", "<stdin>"), "failed to start: Odd: [2Jthing; reset"),
        (traceback("ImportError: no module named 'inkdot'"), "no working inkdot: ImportError: no module"),
        (traceback("ValueError: incompatible .mpy file"), "no working inkdot: ValueError: incompatible"),
    ],
)
def test_error_of_a_receiver_started_from_the_prompt_is_quoted(printed, words, delay):
    with pytest.raises(LinkError) as raised:
        Channel(Scripted(prompt(printed, delay)))
    assert words in str(raised.value)


@pytest.mark.parametrize("printed", [traceback(NO_MEMORY), b"Guru Meditation Error: Core 1 panic'ed\r\n"])
def test_error_at_boot_is_quoted_however_much_follows_it(printed):
    line = Scripted(lambda data: data)
    line.waiting = ESP32_BOOT_TEXT + printed
    with pytest.raises(LinkError) as raised:
        Channel(line)
    assert printed.splitlines()[-1].decode() in str(raised.value)


def test_ctrl_c_is_not_quoted_as_a_fault():
    with pytest.raises(LinkError, match="something other than inkdot"):
        Channel(Scripted(lambda data: traceback("KeyboardInterrupt: ")))


@pytest.mark.parametrize(("last_words", "words"), [(traceback(NO_MEMORY), NO_MEMORY), (b"", "the cable")])
def test_only_an_error_since_the_greeting_is_blamed_for_silence(last_words, words):
    line = TappedLine("esp32-ssd1306")
    line.reset(traceback("OSError: 5"))
    device = line.host()
    line.link.write(last_words)
    line.before_write = lambda data: b""
    with pytest.raises(LinkError, match=words):
        device.send(noise((128, 64)))
