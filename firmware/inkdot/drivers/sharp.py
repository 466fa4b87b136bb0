"""Sharp memory LCDs, with EXTMODE tied low so that VCOM is toggled over the bus."""

from inkdot import timing
from inkdot._platform import TYPE_CHECKING, const
from inkdot.drivers.changes import TrackedLayout
from inkdot.drivers.display import Display
from inkdot.drivers.layout import bit_order, fill

if TYPE_CHECKING:
    from typing import Any

    from inkdot.drivers.display import Bytes, Drivers, Region, Settings

# The chip wants the lowest bit first, which the RP2040 cannot send. So these are bit-reversed, as
# are the line numbers; the pixels then go in their usual order.
_HOLD = const(0x00)
_WRITE = const(0x80)
_VCOM = const(0x40)
_CLEAR = const(0x20)

_CS_SETUP_US = const(6)
_CS_HOLD_US = const(2)
_TOGGLE_MS = const(500)


class Sharp(Display):
    """The driver. It takes a `machine.SPI` in mode 0, and a free `machine.Timer` to toggle VCOM with."""

    kind = "lcd"

    LIMITS = (400, 255)
    _latest: "Sharp | None" = None
    _shadow: "memoryview | None" = None
    _cs: "Any"
    _timer: "Any"
    _vcom = 0
    _sending = False

    def __init__(
        self,
        spi: "Any",
        width: int = 400,
        height: int = 240,
        *,
        cs: "Any",
        timer: "Any",
        disp: "Any" = None,
        **options: "Any",
    ) -> None:
        super().__init__(width, height, **options)
        if width & 7:
            raise ValueError("the width must be a multiple of 8")
        # A second driver for one display would have the first one's timer cut into its transfers.
        earlier = Sharp._latest
        if earlier is not None and earlier._cs == cs:
            earlier._timer.deinit()
        Sharp._latest = earlier = None
        self._spi, self._cs, self._disp, self._timer = spi, cs, disp, timer
        self._pitch = (width >> 3) + 2  # a line on the wire: its number, its pixels, a filler
        self._mode = bytearray(1)
        self._numbers = bit_order(True)
        try:
            self._shadow = memoryview(bytearray(self._pitch * height))
            self.sink = TrackedLayout(self._shadow, self, self._pitch, 1)
        except MemoryError:
            if self.turned:  # the chip takes whole lines only, and each needs the user's last row
                raise
            from inkdot.drivers.strips import Strips  # loaded only where it is needed

            self._shadow = None
            self.sink = Strips(self, self._put)
            self.align = (width, 1)
        cs.init(cs.OUT, value=0)
        timing.sleep_us(_CS_HOLD_US)
        self._send(_CLEAR)
        if disp is not None:
            disp.init(disp.OUT, value=1)
        timer.init(mode=timer.PERIODIC, period=_TOGGLE_MS, callback=self._toggle)
        Sharp._latest = self

    @classmethod
    def from_config(
        cls, config: "Settings", peripheral: "Any", pins: "Settings", options: "Settings"
    ) -> Display:
        import machine  # on a PC there is one only while a simulated board runs

        # The ESP32 has only numbered timers, and the RP2 only virtual ones.
        timer = machine.Timer(options.pop("timer", 0 if config["mcu"].startswith("esp32") else -1))
        return cls(peripheral, cs=pins["cs"], timer=timer, disp=pins.get("disp"), **options)

    def start_update(self) -> None:
        if not self._shadow:
            if not self.was_known and self.region[3] < self.height:
                self._send(_CLEAR)
            self.sink.start(self.region)
            return
        if not self.was_known:
            fill(self._shadow, self.blank)
            for line in range(self.native_size[1]):
                self._shadow[line * self._pitch] = self._numbers[line + 1]
        self.sink.start(self.region, self.was_known and self.refresh == "auto")

    def end_update(self) -> None:
        if self._shadow:
            changes = self.sink.changes() if self.was_known else [(0, 0, self.width, self.height)]
            sent = 0  # on its side, the changes may share their lines
            for y, height in sorted(
                [(box[1], box[3]) for box in [self.to_native(*each) for each in changes]]
            ):
                if y + height > sent:
                    self._send(_WRITE, self._shadow[max(y, sent) * self._pitch : (y + height) * self._pitch])
                    sent = y + height
        if self._disp is not None:
            self._disp(1)

    def power_down(self) -> None:
        if self._disp is not None:
            self._disp(0)

    def _put(self, region: "Region", lines: memoryview) -> None:
        size = self._pitch - 2
        line = bytearray(self._pitch)
        for index in range(region[3]):
            line[0] = self._numbers[region[1] + index + 1]
            line[1 : 1 + size] = lines[index * size : (index + 1) * size]
            self._send(_WRITE, line)

    def _toggle(self, _: object) -> None:
        self._vcom ^= _VCOM
        if not self._sending:
            self._send(_HOLD)

    def _send(self, mode: int, lines: "Bytes" = b"") -> None:
        """Send one transfer. It allocates nothing, as the timer may call it from an interrupt."""
        try:
            self._sending = True
            vcom = self._vcom
            self._mode[0] = mode | vcom
            self._cs(1)
            timing.sleep_us(_CS_SETUP_US)
            self._spi.write(self._mode)
            if lines:
                self._spi.write(lines)
            self._spi.write(b"\x00")
        finally:
            timing.sleep_us(_CS_HOLD_US)
            self._cs(0)
            timing.sleep_us(_CS_HOLD_US)
            self._sending = False
        if vcom != self._vcom:  # the timer fired meanwhile
            self._send(_HOLD)


DRIVERS: "Drivers" = {"sharp": Sharp}
