"""Solomon SSD1680, SSD1681 and SSD1683.

Counters, the swap of the two RAMs and the silent failure without a temperature follow LightInk's
experiments on a real SSD1681. Times are those that GxEPD2 and LightInk measured.
"""

from collections.abc import Mapping
from typing import NamedTuple

from inkdot_host.errors import BoardError
from inkdot_host.sim.models._chip import REVERSED_BITS, HasTime
from inkdot_host.sim.models._epaper import EPaper
from inkdot_host.sim.models._facts import Facts
from inkdot_host.sim.models._waveforms import Kind, Waveform

_GATES = 0x01
_DEEP_SLEEP = 0x10
_ENTRY_MODE = 0x11
_SOFTWARE_RESET = 0x12
_SENSOR = 0x18
_TEMPERATURE = 0x1A
_ACTIVATE = 0x20
_RAM_OPTIONS = 0x21
_STEPS = 0x22
_NEW_RAM = 0x24
_OLD_RAM = 0x26
_LUT = 0x32
_DISPLAY_OPTIONS = 0x37
_X_WINDOW = 0x44
_Y_WINDOW = 0x45
_X_COUNTER = 0x4E
_Y_COUNTER = 0x4F

_PARAMETER_COUNTS = {
    **dict.fromkeys((_SOFTWARE_RESET, _ACTIVATE), 0),
    **dict.fromkeys((0x03, _DEEP_SLEEP, _ENTRY_MODE, _SENSOR, _STEPS, 0x2C, 0x3C, 0x3F, _X_COUNTER), 1),
    **dict.fromkeys((_TEMPERATURE, _RAM_OPTIONS, _X_WINDOW, _Y_COUNTER), 2),
    **dict.fromkeys((_GATES, 0x04), 3),
    **dict.fromkeys((0x0C, _Y_WINDOW), 4),
    _DISPLAY_OPTIONS: 10,
}

# The steps of command 22
_CLOCK_ON, _ANALOG_ON, _READ_TEMPERATURE, _LOAD_LUT = 0x80, 0x40, 0x20, 0x10
_MODE_2, _DISPLAY, _ANALOG_OFF, _CLOCK_OFF = 0x08, 0x04, 0x02, 0x01

_X_UP, _Y_UP, _Y_FIRST = 1, 2, 4
_READ_AS_ZERO, _INVERTED = 4, 8
_INTERNAL_SENSOR = _SKIP_SOURCES = 0x80
_PING_PONG = 0x40
_OTP_TEMPERATURES = range(-20, 121)  # no source gives the ends, so these are generous
_FAST_FROM = 80  # vendors file the fast waveform under a temperature that no panel meets
_ANALOG_ON_MS, _RESET_MS, _GIVE_UP_MS = 95, 10, 5


class _Variant(NamedTuple):
    stride: int
    lines: int
    lut_size: int
    analog_off_ms: int
    refresh_ms: Mapping[Kind, int]


_VARIANTS = {
    "ssd1680": _Variant(22, 296, 153, 140, {"full": 4000, "fast": 1715, "partial": 460}),
    "ssd1681": _Variant(25, 200, 153, 140, {"full": 2060, "fast": 1900, "partial": 460}),
    # No source times its full refresh, so it has the family's slowest.
    "ssd1683": _Variant(50, 300, 227, 270, {"full": 4000, "fast": 1140, "partial": 360}),
}


class _Axis(NamedTuple):
    start: int
    end: int
    step: int
    size: int
    pitch: int  # bytes of RAM between neighbours


class SSD16xx(EPaper):
    _BUSY_LEVEL = 1
    _BUSY_IN_SLEEP = True
    _RAM_WRITES = (_OLD_RAM, _NEW_RAM)
    _OTP_WRITES = (0x08, 0x2A, 0x30, 0x36, 0x39)

    def __init__(self, facts: Facts, clock: HasTime, seed: int = 0) -> None:
        self._chip = chip = _VARIANTS[facts.controller]
        if facts.column_offset + facts.width > chip.stride * 8 or facts.height > chip.lines:
            raise BoardError(
                f"a {facts.width}x{facts.height} glass does not fit the {facts.controller}'s RAM of "
                f"{chip.stride * 8}x{chip.lines}; give the size as the chip sees it, and use rotate"
            )
        super().__init__(facts, clock, seed)

    def _parameter_counts(self) -> Mapping[int, int]:
        return {**_PARAMETER_COUNTS, _LUT: self._chip.lut_size}

    def _ram_size(self) -> int:
        return self._chip.stride * self._chip.lines

    def _stop(self) -> None:
        super()._stop()
        self._clock_runs = False

    def _reset_registers(self) -> None:
        last_line = (self._chip.lines - 1).to_bytes(2, "little").hex()
        self._load_registers(
            {
                _GATES: f"{last_line} 00",
                _ENTRY_MODE: "03",
                _STEPS: "FF",
                _X_WINDOW: f"00 {self._chip.stride - 1:02X}",
                _Y_WINDOW: f"00 00 {last_line}",
            }
        )
        self._counters = {opcode: [0, 0] for opcode in self._RAM_WRITES}
        self._temperature: int | None = None
        self._waveform: Kind | None = None
        self._lut_from_host = self._swapped = False

    def _begin_command(self, opcode: int) -> None:
        if opcode == _SOFTWARE_RESET:
            self._stop()
            self._reset_registers()
            self._reset_ram()
            self._work(_RESET_MS)
        elif opcode == _ACTIVATE:
            self._activate(self.registers[_STEPS][0])

    def _register_changed(self, opcode: int) -> None:
        value = self.registers[opcode]
        if opcode in (_X_COUNTER, _Y_COUNTER):
            for counter in self._counters.values():
                counter[opcode - _X_COUNTER] = int.from_bytes(value, "little")
        elif opcode == _TEMPERATURE:
            self._temperature = int.from_bytes(value[:1], signed=True)
        elif opcode == _LUT:
            self._waveform, self._lut_from_host = "partial", True
        elif opcode == _DEEP_SLEEP and value[0] & 3:
            self._stop()
            self._asleep = True
            if value[0] & 2:
                self._lose_ram()

    def _store(self, opcode: int, data: bytes) -> None:
        mode, (x_start, x_end), ys = (
            self.registers[_ENTRY_MODE][0],
            self.registers[_X_WINDOW],
            self.registers[_Y_WINDOW],
        )
        axes = (
            _Axis(x_start, x_end, 1 if mode & _X_UP else -1, self._chip.stride, 1),
            _Axis(
                ys[0] | ys[1] << 8,
                ys[2] | ys[3] << 8,
                1 if mode & _Y_UP else -1,
                self._chip.lines,
                self._chip.stride,
            ),
        )
        if not mode & _X_UP:
            data = data.translate(REVERSED_BITS)
        first = 1 if mode & _Y_FIRST else 0
        fast, slow = axes[first], axes[1 - first]
        ram, counter = self._rams[opcode], self._counters[opcode]
        along, across = counter[first], counter[1 - first]
        done = 0
        while done < len(data):
            # A counter wraps only on meeting the window's end. Set beyond it, it runs on.
            room = (fast.end - along) * fast.step + 1
            run = data[done : done + room] if room > 0 else data[done:]
            last = along + (len(run) - 1) * fast.step
            low, high = min(along, last), max(along, last)
            if low < 0 or high >= fast.size or not 0 <= across < slow.size:
                self._reject(
                    f"a write ran out of the RAM, which is {self._chip.stride} bytes by {self._chip.lines} "
                    "lines; X is counted in bytes, and a new window does not move the counters"
                )
            base = across * slow.pitch
            ram[base + low * fast.pitch : base + high * fast.pitch + 1 : fast.pitch] = run[:: fast.step]
            done += len(run)
            if last == fast.end:
                along, across = fast.start, slow.start if across == slow.end else across + slow.step
            else:
                along = last + fast.step
        counter[first], counter[1 - first] = along, across

    def _activate(self, steps: int) -> None:
        self._clock_runs |= bool(steps & _CLOCK_ON)
        if steps & (_ANALOG_ON | _DISPLAY) and not self._clock_runs:
            self._reject(f"update steps {steps:02X} need the clock, which is off")
        if steps & _DISPLAY and not (self._high_voltage or steps & _ANALOG_ON):
            self._reject(f"update steps {steps:02X} refresh the glass while the analog supply is off")
        self._high_voltage |= bool(steps & _ANALOG_ON)
        self._clock_runs &= not steps & _CLOCK_OFF
        if steps & _READ_TEMPERATURE:
            internal = self.registers[_SENSOR][0] == _INTERNAL_SENSOR
            self._temperature = self.facts.temperature if internal else None
        if steps & _LOAD_LUT:
            self._waveform, self._lut_from_host = self._otp_waveform(steps), False
        if steps & _DISPLAY:
            self._display(steps)
        elif steps & _ANALOG_OFF:
            self._work(self._chip.analog_off_ms, self._analog_off)
        else:
            self._work(_ANALOG_ON_MS if steps & _ANALOG_ON else _GIVE_UP_MS)

    def _analog_off(self) -> None:
        self._high_voltage = False

    def _otp_waveform(self, steps: int) -> Kind:
        if self._temperature is None or self._temperature not in _OTP_TEMPERATURES:
            return "none"
        if steps & _MODE_2:
            return "partial"
        return "fast" if self._temperature >= _FAST_FROM else "full"

    def _display(self, steps: int) -> None:
        kind, power_off = self._waveform, bool(steps & _ANALOG_OFF)
        if kind is None:
            self._reject(f"update steps {steps:02X} refresh the glass, but no waveform has been loaded")
        if kind == "none":
            self._refresh(Waveform(kind, _GIVE_UP_MS), 0, 0, 0, power_off)
            return
        if self._lut_from_host:
            waveform = self._waveform_in_registers()
        else:
            waveform = self._waveform_on_chip(kind, self._chip.refresh_ms)
        lines = int.from_bytes(self.registers[_GATES][:2], "little") + 1
        if lines > self._chip.lines:
            self._reject(f"command 01 asks for {lines} lines, but the chip has {self._chip.lines}")
        options = self.registers[_RAM_OPTIONS][0]
        shown = _OLD_RAM if self._swapped and not steps & _MODE_2 else _NEW_RAM
        old, new = self._picture(_OLD_RAM, options >> 4, lines), self._picture(shown, options, lines)
        unscanned = 8 * self._stride * max(0, self.facts.height - lines)
        self._refresh(waveform, old, new, self._everywhere >> unscanned << unscanned, power_off)
        if steps & _MODE_2:
            self._after_mode_2()

    def _picture(self, opcode: int, option: int, lines: int) -> int:
        """What one RAM puts under the glass."""
        if option & _READ_AS_ZERO:
            return 0
        offset = self.facts.column_offset
        if not self.registers[_RAM_OPTIONS][1] & _SKIP_SOURCES:
            offset += self.facts.unused_sources
        spare = offset // 8 + 1
        ram = (int.from_bytes(self._rams[opcode]) << offset).to_bytes(self._ram_size() + spare)[spare:]
        order = range(lines)[:: -1 if self.registers[_GATES][2] & 1 else 1][: self.facts.height]
        rows = b"".join(ram[y * self._chip.stride : y * self._chip.stride + self._stride] for y in order)
        return int.from_bytes(rows.ljust(self._size, b"\0")) ^ (self._everywhere if option & _INVERTED else 0)

    def _after_mode_2(self) -> None:
        rams = self._rams
        if self.facts.ram_after_refresh == "swap" or self.registers[_DISPLAY_OPTIONS][5] & _PING_PONG:
            rams[_OLD_RAM], rams[_NEW_RAM] = rams[_NEW_RAM], rams[_OLD_RAM]
            self._swapped = not self._swapped
        elif self.facts.ram_after_refresh == "copy":
            rams[_OLD_RAM][:] = rams[_NEW_RAM]
