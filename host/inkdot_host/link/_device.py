"""A board on a port, as the library's users see it."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any

from PIL import Image

from inkdot_host import halftone, picture
from inkdot_host.destination import Destination, Glass, Progress
from inkdot_host.errors import (
    NO_ANSWER,
    BoardError,
    DeviceError,
    InkdotError,
    LinkError,
    OptionError,
    PortError,
)
from inkdot_host.inks import BLACK_AND_WHITE, Inks, device_inks
from inkdot_host.link import _messages as messages
from inkdot_host.link import _protocol as protocol
from inkdot_host.link import _shown_cache as shown_cache
from inkdot_host.link._channel import Channel, Message, SessionLost
from inkdot_host.link._greeting import NetworkReport
from inkdot_host.link._line import Line
from inkdot_host.target import Target, check_refresh, parse_tone

_MOST_RESTARTS = 3


@dataclass(frozen=True, kw_only=True)
class Info:
    """What a board says of itself."""

    port: str
    board: str
    firmware: str
    micropython: str
    protocol: int
    window: int
    methods: tuple[str, ...]
    fault: str | None  # why its display could not be opened
    network: NetworkReport | None = None
    variable_baud: bool = False  # whether it takes a higher rate for a large picture
    battery: float | None = None  # volts


class Device(Destination):
    """A connected board. Get one from `connect`. Its `progress(done, total)` counts bytes."""

    def __init__(
        self,
        open_line: Callable[[], Line],
        glass: Glass | None = None,
        expected: tuple[str, Target] | None = None,
    ) -> None:
        """`expected` is the name and target of a board file that has to match, and gives the tone."""
        super().__init__(glass)
        self._open_line = open_line
        self._channel = Channel(open_line())
        self._expected = expected
        self._closed = False
        self._holds = self._channel.greeting.holds
        self._cache = shown_cache.ShownCache(self._channel.line.name, on_disk=not glass)

    def close(self) -> None:
        self._closed = True
        self._channel.line.close()
        self._cache.close()

    @property
    def info(self) -> Info:
        greeting = self._channel.greeting
        return Info(
            port=self._channel.line.name,
            board=greeting.board,
            firmware=greeting.firmware,
            micropython=greeting.micropython,
            protocol=protocol.VERSION,
            window=greeting.window,
            methods=greeting.methods,
            fault=greeting.fault,
            network=greeting.network,
            variable_baud=greeting.variable_baud,
            battery=None if greeting.battery_mv is None else greeting.battery_mv / 1000,
        )

    @property
    def target(self) -> Target:
        if self._channel.greeting.fault:
            self._ensure_session()
        greeting = self._channel.greeting
        target = Target(
            width=greeting.width,
            height=greeting.height or None,
            kind=greeting.kind,
            levels=greeting.levels,
            tone=parse_tone(greeting.tone, f"the board on {self._channel.line.name}"),
        )
        if not self._expected:
            return target
        name, expected = self._expected
        if not expected.is_like(target):
            raise BoardError(
                f"the board on {self._channel.line.name} is set up as {greeting.board or 'another display'}, "
                f"not {name}; name that one instead, or run `host flash --board {name}`"
            )
        return replace(target, tone=expected.tone)

    def clear(self) -> None:
        """Leave an OLED unlit, and any other display white. This computer's cache of pictures is emptied."""
        target = self.target
        if not target.width or not target.height:
            raise OptionError("a printer has nothing to clear")
        self.send_dots(
            Image.new("1", (target.width, target.height), target.medium.background), refresh="full"
        )
        self._cache.clear()

    def sleep(self) -> None:
        """Put the display into its deepest sleep. The next picture wakes it."""
        self._perform(lambda: [Message(protocol.SLEEP)])
        self._now_holds(b"", None)

    def set_contrast(self, contrast: int) -> None:
        """Set an OLED's brightness or an LCD's darkness, from 0 to 255."""
        if not self.target.medium.has_contrast:
            raise OptionError("only an OLED or an LCD has a contrast setting")
        if not isinstance(contrast, Integral) or not 0 <= contrast <= 255:
            raise OptionError(f"contrast {contrast!r} is not a whole number from 0 to 255")
        self._perform(lambda: [Message(protocol.CONTRAST, bytes([contrast]))])

    def reconnect(self) -> None:
        """Open the port again, for a board of the same kind."""
        before = self._channel.greeting
        self._channel.line.close()
        self._channel = Channel(self._open_line())
        self._ensure_session()
        now = self._channel.greeting
        if (now.kind, now.width, now.height) != (before.kind, before.width, before.height):
            raise BoardError(f"another kind of board is on {self._channel.line.name} now; start again for it")
        self._holds = now.holds

    def send_grey(
        self,
        grey: Image.Image,
        method: Mapping[str, Any],
        *,
        refresh: str = "auto",
        progress: Progress | None = None,
    ) -> None:
        """Have the board halftone a picture of its size. `method` has the arguments of `dither.create`."""
        check_refresh(refresh)
        self._check_size(grey)
        if method.get("name") not in self._channel.greeting.methods:
            raise OptionError(f"the board's firmware lacks {method.get('name')}; update it with `host flash`")
        inks = device_inks(method.get("levels", 2), self.target.inks)
        begin = messages.begin((0, 0, *grey.size), refresh, inks, method)
        self._perform(lambda: self._picture(begin, grey.convert("L").tobytes(), b""), progress)
        self._now_holds(b"", None)

    def _send_prepared(
        self, prepared: picture.Prepared, refresh: str, progress: Progress | None
    ) -> list[str]:
        device_inks(prepared.options.levels, self.target.inks)
        if not prepared.options.on_device:
            return super()._send_prepared(prepared, refresh, progress)
        method = halftone.board_method(prepared.grey, prepared.options)
        self.send_grey(prepared.grey, method, refresh=refresh, progress=progress)
        return self._job_warnings()

    def _send_dots(self, dots: Image.Image, inks: Inks, refresh: str, progress: Progress | None) -> list[str]:
        """Only the dots that changed are sent, if the board provably holds the rest."""
        token = shown_cache.token(dots) if inks == BLACK_AND_WHITE and self.target.height else b""

        def plan() -> list[Message]:
            if not (token and refresh != "full" and (old := self._cache.recall(self._holds, dots.size))):
                return self._picture(
                    messages.begin((0, 0, *dots.size), refresh, inks), inks.pack(dots), token
                )
            if not (box := messages.changed_box(old, dots, self._channel.greeting.align)):
                return [Message(protocol.CHANGE, self._holds)]
            change = Message(protocol.CHANGE, self._holds + messages.begin(box, refresh, inks).payload)
            return self._picture(change, inks.pack(dots.crop(box)), token)

        self._perform(plan, progress)
        self._now_holds(token, dots if token else None)
        return self._job_warnings()

    def _send_dots_at(
        self, dots: Image.Image, at: tuple[int, int], refresh: str, progress: Progress | None
    ) -> list[str]:
        """The rest comes from this computer's copy of the picture if it has one, or else from the board's."""
        target = self.target
        assert target.width and target.height
        size, box = (target.width, target.height), (*at, at[0] + dots.width, at[1] + dots.height)
        self._ensure_session(force=True)  # the board's own program may have drawn since the last greeting
        if old := self._cache.recall(self._holds, size):
            whole = old.copy()
            whole.paste(dots, at)
            return self._send_dots(whole, BLACK_AND_WHITE, refresh, progress)

        def plan() -> list[Message]:
            greeting = self._channel.greeting
            if not (greeting.known or greeting.holds or dots.size == size):
                raise DeviceError(
                    "the board does not know what its display shows, so --at would blank the rest; "
                    "send a whole picture first, or run `host clear`"
                )
            if any(edge % greeting.align[i % 2] and edge != size[i % 2] for i, edge in enumerate(box)):
                raise OptionError(
                    f"this board keeps no copy of its picture, so the edges of {dots.width}x{dots.height} at "
                    f"{at[0]},{at[1]} must be multiples of {greeting.align[0]},{greeting.align[1]}; "
                    "or send a whole picture from this computer first"
                )
            begin = messages.begin(box, refresh, BLACK_AND_WHITE)
            return self._picture(begin, BLACK_AND_WHITE.pack(dots), b"")

        self._perform(plan, progress)
        self._now_holds(b"", None)
        return []

    def _job_warnings(self) -> list[str]:
        """A warning if the board's printer did not confirm the job, which the next greeting tells."""
        if self._channel.greeting.confirmed is None or self._channel.greet().confirmed:
            return []
        return self._warn_unconfirmed(NO_ANSWER)

    def _now_holds(self, token: bytes, dots: Image.Image | None) -> None:
        self._cache.replace(self._holds, dots)
        self._holds = token

    def _picture(self, begin: Message, data: bytes, token: bytes) -> list[Message]:
        rows = messages.rows(data, self._channel.greeting.inflate / 100)
        return [begin, *rows, Message(protocol.END, token)]

    def _perform(self, plan: Callable[[], list[Message]], progress: Progress | None = None) -> None:
        """Deliver what `plan` gives, planning again if the board turns out to have lost its state."""
        paper = self.target.medium.is_paper
        for restarts in range(_MOST_RESTARTS + 1):
            # A job cannot be repeated on paper, so a reset since the last one has to be found out first.
            self._ensure_session(force=paper)
            try:
                self._channel.deliver(plan(), progress)
                return
            except KeyboardInterrupt:
                with suppress(InkdotError):
                    self._channel.greet()  # which makes the board drop the picture and tidy up
                raise
            except SessionLost as error:
                if paper:
                    raise LinkError(f"{error} during the job, so part may be printed; {error.cure}") from None
                if restarts == _MOST_RESTARTS:
                    raise LinkError(f"{error} again and again; {error.cure}") from None

    def _ensure_session(self, *, force: bool = False) -> None:
        if self._closed:
            raise PortError(f"{self._channel.line.name} has been closed; connect again")
        if force or not self._channel.ready:
            self._holds = self._channel.greet().holds
        if fault := self._channel.greeting.fault:
            raise DeviceError(fault)
