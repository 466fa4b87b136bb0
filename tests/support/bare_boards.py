"""Boards and bare programs for testing the harnesses, which must not lean on the drivers that they check."""

OLED = {
    "mcu": "rp2040",
    "bus": {"type": "i2c", "id": 0, "clock": 400_000, "address": 0x3C},
    "pins": {"sda": 4, "scl": 5},
    "display": {"controller": "ssd1306", "width": 128, "height": 64},
}
SPI_OLED = OLED | {
    "bus": {"type": "spi", "id": 1, "clock": 8_000_000},
    "pins": {"sck": 10, "mosi": 11, "cs": 9, "dc": 8},
}
PRINTER = {
    "mcu": "rp2040",
    "bus": {"type": "uart", "id": 0, "clock": 115_200},
    "pins": {"tx": 0, "rx": 1, "busy": 2},
    "printer": {"profile": "generic-58", "width": 384},
}

PREAMBLE = """
import machine
from machine import I2C, SPI, UART, Pin
from inkdot import timing
START = bytes((0x8D, 0x14, 0x20, 0x00, 0xA1, 0xC8, 0xAF))
STRIPES = b"\\x0f" * 1024
"""
STRIPES = (b"\xff" * 64 + bytes(64)) * 8  # the glass that the preamble's make, packed
