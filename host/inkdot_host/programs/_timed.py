"""Running a program for a stretch of simulated time, as fast as this computer can."""

import io
import math
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime

from PIL import Image

from inkdot_host.errors import OptionError, ProgramError, warn
from inkdot_host.files import write_file
from inkdot_host.hardware import BoardLike
from inkdot_host.options import parse_duration
from inkdot_host.programs import _messages as messages
from inkdot_host.programs._breadboard import PRESS_SECONDS
from inkdot_host.programs._messages import Frame, Order, Press, SetVolts, Turn
from inkdot_host.programs._process import Process, make_job
from inkdot_host.sim import FULL_SCALE
from inkdot_host.target import Target

Time = float | str  # seconds, or text such as "1h30m"

_START = datetime(2026, 1, 1, 12)
_SHORTEST_GIF_FRAME, _LONGEST_GIF_FRAME = 0.02, 1.0  # browsers slow a shorter one down


@dataclass(frozen=True, kw_only=True)
class Run:
    """What a program did."""

    frames: list[Frame]
    output: str
    bus_bytes: int
    refreshes: Mapping[str, int] | None
    files: Mapping[str, bytes]
    _target: Target = field(repr=False)

    def glass(self, at: Time | None = None) -> Image.Image:
        """What the display or the paper showed at that time, or else at the end."""
        moment = math.inf if at is None else to_seconds("at", at)
        if shown := [frame for frame in self.frames if frame.seconds <= moment]:
            return shown[-1].picture
        return blank_glass(self._target)

    def save_animation(self, path: str | os.PathLike[str]) -> None:
        """Write every frame to a GIF. None lasts over a second."""
        size = self.glass().size  # paper is longest at the end

        def padded(picture: Image.Image) -> Image.Image:
            page = Image.new("RGB" if picture.mode == "RGB" else "L", size, "white")
            page.paste(picture)
            return page

        frames: list[Frame] = []
        for frame in reversed(self.frames or [Frame.of(self.glass(), 0)]):
            if not frames or frames[-1].seconds - frame.seconds >= _SHORTEST_GIF_FRAME:
                frames.append(frame)
        frames.reverse()
        ends = [frame.seconds for frame in frames[1:]] + [math.inf]
        lengths = [
            min(end - each.seconds, _LONGEST_GIF_FRAME) for each, end in zip(frames, ends, strict=True)
        ]
        pictures, stream = (padded(frame.picture) for frame in frames), io.BytesIO()
        durations = [10 * round(100 * length) for length in lengths]
        next(pictures).save(stream, "GIF", save_all=True, append_images=pictures, duration=durations, loop=0)
        write_file(path, stream.getvalue())


def blank_glass(target: Target) -> Image.Image:
    return Image.new("1", (target.width or 1, target.height or 1), target.medium.background)


def run_program(
    program: str | os.PathLike[str],
    duration: Time,
    *,
    board: BoardLike | None = None,
    pins: Mapping[str, int] | None = None,
    presses: Iterable[tuple[int, Time] | tuple[int, Time, Time]] = (),
    turns: Iterable[tuple[int, int, int, Time]] = (),
    volts: Mapping[int, float | Sequence[tuple[float, Time]]] | None = None,
    start: datetime = _START,
    on_output: Callable[[str], object] | None = None,
) -> Run:
    """Run a MicroPython program on a simulated board for `duration`. The same call gives the same dots.

    A press is (GPIO, time) or (GPIO, time, length), and a turn of an encoder (A, B, clicks, time). `volts`
    has for each ADC's GPIO a voltage, or a list of (voltage, time). `start` sets the board's clock.
    """
    seconds = to_seconds("--for", duration)
    script = sorted(_script(presses, turns, volts or {}), key=lambda step: step[0])
    job = replace(make_job(program, board, pins, start.replace(tzinfo=None)), seconds=seconds, script=script)
    frames, output, notes, counts = [], [], [], messages.Counts(0, 0, None)
    late = [at for at, order in script if at >= seconds and isinstance(order, Press) and order.down]
    if late:
        notes.append(f"the press at {late[0]:g}s is after the run's end; make the run longer")
    with Process(job) as process:
        for event in process.events():
            match event:
                case Frame():
                    frames.append(event)
                case messages.Output(text):
                    output.append(text)
                    if on_output:
                        on_output(text)
                case messages.Note(text):
                    notes.append(text)
                case messages.Counts():
                    counts = event
    assert isinstance(event, messages.Ended)
    run = Run(
        frames=frames,
        output="".join(output),
        bus_bytes=counts.bus_bytes,
        refreshes=counts.refreshes,
        files=event.files,
        _target=job.board.target,
    )
    warn(notes)
    if event.traceback:
        error = ProgramError(event.traceback)
        error.run = run
        raise error
    return run


def to_seconds(name: str, time: Time) -> float:
    seconds = time if isinstance(time, int | float) else parse_duration(time)
    if seconds is None or not 0 <= seconds < math.inf:
        raise OptionError(f"{name} {time}: give a time, as in 500ms, 10s or 1h30m")
    return seconds


def _script(
    presses: Iterable[Sequence[Time]],
    turns: Iterable[tuple[int, int, int, Time]],
    volts: Mapping[int, float | Sequence[tuple[float, Time]]],
) -> Iterator[tuple[float, Order]]:
    for gpio, at, *length in presses:
        down = to_seconds(f"--press {gpio} at", at)
        yield down, Press(int(gpio), True)
        yield down + to_seconds("a press of", length[0] if length else PRESS_SECONDS), Press(int(gpio), False)
    for a, b, clicks, at in turns:
        yield to_seconds("a turn at", at), Turn(a, b, clicks)
    for gpio, levels in volts.items():
        for level, at in [(levels, 0)] if isinstance(levels, int | float) else levels:
            if not 0 <= level <= FULL_SCALE:
                raise OptionError(f"{level} V on GPIO {gpio}: give from 0 to {FULL_SCALE} volts")
            yield to_seconds("a voltage at", at), SetVolts(gpio, level)
