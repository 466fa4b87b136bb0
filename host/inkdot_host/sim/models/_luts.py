"""The waveform tables that panels are known to be made for. Any other table may harm the glass."""

from collections.abc import Mapping


def _ssd1680_partial(repeats: int) -> dict[int, bytes]:
    table = bytearray(153)
    voltages = {1: 0x40, 12: 0x80, 13: 0x80, 24: 0x40, 25: 0x40, 37: 0x80}
    timing = {60: 0x0A, 66: repeats, 67: 0x01, 74: 0x01}
    for offset, value in (voltages | timing).items():
        table[offset] = value
    table[144:150] = b"\x22" * 6
    return {0x32: bytes(table)}


def _one_row(levels: Mapping[int, int], timing: str, vcom_size: int) -> dict[int, bytes]:
    return {
        opcode: (bytes([levels.get(opcode, 0)]) + bytes.fromhex(timing)).ljust(size, b"\0")
        for opcode, size in zip(range(0x20, 0x25), (vcom_size, 42, 42, 42, 42), strict=True)
    }


# name: its published versions, each as the parameters of the commands that load it
LUTS = {
    # Waveshare's, then GxEPD2's
    "ssd1680-partial": [_ssd1680_partial(repeats) for repeats in (1, 2)],
    # Good Display's frame count, then GxEPD2's
    "uc8151-partial": [_one_row({0x22: 0x80, 0x23: 0x40}, f"{n} 01 00 00 01", 44) for n in ("19", "20")],
    # GxEPD2's
    "uc8179-old-partial": [_one_row({0x22: 0x5A, 0x23: 0x84}, "1E 05 1E 05 01", 42)],
}
