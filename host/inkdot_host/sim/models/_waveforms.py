"""E-paper waveforms, and the tables that panels are known to be made for. Any other may harm the glass."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

Kind = Literal["full", "fast", "partial", "grey", "none"]


class Waveform(NamedTuple):
    kind: Kind
    milliseconds: int
    differential: bool = False  # drives only the pixels in which the old and the new RAM differ


class Lut(NamedTuple):
    waveform: Waveform
    registers: Mapping[int, bytes]  # the parameters of the commands that load it


def _ssd1680_partial(repeats: int) -> Lut:
    table = bytearray(153)
    voltages = {1: 0x40, 12: 0x80, 13: 0x80, 24: 0x40, 25: 0x40, 37: 0x80}
    timing = {60: 0x0A, 66: repeats, 67: 0x01, 74: 0x01}
    for offset, value in (voltages | timing).items():
        table[offset] = value
    table[144:150] = b"\x22" * 6
    return Lut(Waveform("partial", 740, differential=True), {0x32: bytes(table)})


def _uc_tables(levels: Sequence[str], timings: Sequence[str], vcom_size: int = 44) -> dict[int, bytes]:
    """Commands 20 to 24. Each has its own level byte for every row, and they share the rows' timings."""
    tables = {}
    for opcode, column in enumerate(levels, 0x20):
        rows = "".join(level + timing for level, timing in zip(column.split(), timings, strict=True))
        tables[opcode] = bytes.fromhex(rows).ljust(vcom_size if opcode == 0x20 else 42, b"\0")
    return tables


def _gdew029t5_partial(frames: str) -> Lut:
    tables = _uc_tables(("00", "00", "80", "40", "00"), [f"{frames} 01 00 00 01"])
    return Lut(Waveform("partial", 700, differential=True), tables)


def _badger(waveform: Waveform, *timings: str) -> Lut:
    # Pimoroni's set-up loads these and then selects 100 Hz, and only that rate gives its stated times.
    tables = _uc_tables(("00 00 00", "54 60 A8", "54 60 A8", "A8 60 54", "A8 60 54"), timings)
    return Lut(waveform, {**tables, 0x30: b"\x3a"})


# Waveshare's, then GxEPD2's
SSD1680_LUTS = (_ssd1680_partial(1), _ssd1680_partial(2))
# Good Display's frame count, then GxEPD2's
GDEW029T5_LUTS = (_gdew029t5_partial("19"), _gdew029t5_partial("20"))
# "fast" and "turbo" of pimoroni-pico's uc8151 driver
BADGER_LUTS = (
    _badger(Waveform("fast", 800), "04 04 07 00 01", "0C 0C 00 00 02", "04 04 07 00 02"),
    _badger(Waveform("partial", 250), "01 01 02 00 01", "02 02 00 00 02", "02 02 03 00 02"),
)
# GxEPD2's
OLD_7IN5_LUTS = (
    Lut(
        Waveform("partial", 1580, differential=True),
        _uc_tables(("00", "00", "5A", "84", "00"), ["1E 05 1E 05 01"], vcom_size=42),
    ),
)
