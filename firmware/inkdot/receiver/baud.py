"""A higher baud rate on an ESP32's UART 0, for as long as good frames keep coming."""

import sys
from struct import pack, unpack

from inkdot import timing
from inkdot._platform import TYPE_CHECKING, const, micropython
from inkdot.receiver import protocol
from inkdot.receiver.frames import encode

if TYPE_CHECKING:
    from typing import Any

    from inkdot.receiver.link import Link

# The host reads these three too. They are not in `protocol`, where every board would pay for them.
USUAL_BAUD = const(115_200)
MAX_BAUD = const(2_000_000)
RETURN_MS = const(500)  # without a good frame

_DRAIN_MS = const(3)  # for a reply to leave the UART, whose driver cannot be asked
_CTRL_C = const(3)
_TIMERS = (0, 2)  # every chip has these, though on a C3 they are one and the same
_TICK_HZ = const(1250)  # a period of under 1 ms, which a timer prints as 0
# The classic ESP32's REPL runs on the 1 MHz REF_TICK, too coarse for high rates. This bit selects 80 MHz.
_UART0_CONF0 = const(0x3FF40020)
_APB_CLOCK = const(1 << 27)


class BaudSwitch:
    """Carries out a link's Baud frames.

    While the rate is raised, a timer watches for silence, as the link blocks in its read. Each tick also
    wakes that read, which would otherwise look at its input only every 10 ms.
    """

    tick_hz = _TICK_HZ

    def __init__(self, link: "Link") -> None:
        import machine  # on a PC there is one only while a simulated board runs

        self._machine: Any = machine
        self._link = link
        self._timer: Any = None
        self._is_classic = getattr(sys.implementation, "_machine", "").endswith("ESP32")

    def change(self, request: memoryview) -> None:
        """Answer with the rate that holds from now on, and then change to it."""
        (baud,) = unpack("<I", request)
        self._link.session._last_sent = timing.ticks_ms()
        if not (USUAL_BAUD < baud <= MAX_BAUD and (self._timer or self._start_timer())):
            baud = USUAL_BAUD
        self._link.write(encode(0, protocol.BAUD_SET, pack("<I", baud)))
        timing.sleep_ms(_DRAIN_MS)
        if baud == USUAL_BAUD:
            self.restore()
        elif self._timer:  # unless a long pause has let it restore the rate already
            self._set(baud)

    def restore(self) -> None:
        """Return to the usual rate."""
        timer, self._timer = self._timer, None
        if timer:
            self._set(USUAL_BAUD)
            timer.init(mode=timer.ONE_SHOT, freq=_TICK_HZ, callback=self._tick)  # so it looks unused again
            timer.deinit()
            micropython.kbd_intr(_CTRL_C)

    def _start_timer(self) -> bool:
        """Start a timer that the program has not used, if there is one. Only its description tells."""
        for number in _TIMERS:
            try:
                timer = self._machine.Timer(number)
            except ValueError:
                continue
            if "ONE_SHOT, period=0)" in repr(timer):
                self._timer = timer
                timer.init(mode=timer.PERIODIC, freq=self.tick_hz, callback=self._tick)
                micropython.kbd_intr(-1)  # a line that is too fast turns any byte into Ctrl-C
                return True
        return False

    def _tick(self, _: object) -> None:
        if timing.ticks_diff(timing.ticks_ms(), self._link.session._last_sent) >= RETURN_MS:
            self.restore()

    def _set(self, baud: int) -> None:
        if self._is_classic:
            others = self._machine.mem32[_UART0_CONF0] & ~_APB_CLOCK
            self._machine.mem32[_UART0_CONF0] = others if baud == USUAL_BAUD else others | _APB_CLOCK
        try:
            self._machine.UART(0, baudrate=baud)
        except OSError:
            pass  # MicroPython sets the rate, and then fails at a step that the REPL's UART has no driver for
