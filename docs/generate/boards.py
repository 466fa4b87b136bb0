"""Write the table in docs/boards.md from the board files."""

import re
from pathlib import Path

from inkdot_host.hardware import board_names, load_board

PAGE = Path(__file__).resolve().parents[1] / "boards.md"
START, END = "<!-- generated from boards/ -->\n", "<!-- end of the generated table -->\n"

SSD1306 = "micropython-lib `ssd1306.py`; u8g2"
TRMNL = "trmnl-firmware `DEV_Config.h`, `display.cpp`; bb_epaper"
PRINTER = "Adafruit's thermal printer drivers"

# The public code whose pins, registers and waveforms each board was compared with.
CHECKED_AGAINST = {
    "badger2040": "pimoroni-pico `uc8151.cpp`",
    "esp32-epaper-4.26": "Waveshare `EPD_4in26.c`; GxEPD2 `GDEQ0426T82`",
    "esp32-epaper-7.5": "Waveshare `epd7in5_V2.py`; GxEPD2 `GDEY075T7`",
    "esp32-printer-58": PRINTER,
    "esp32-ssd1306": SSD1306,
    "esp32c3-oled-0.42": SSD1306,
    "heltec-e290": "Meshtastic `variant.h`, `DEPG0290BNS800.cpp`",
    "heltec-wifi-kit-v3": f"arduino-esp32 `pins_arduino.h`; {SSD1306}",
    "lilygo-t5-2.13": "LilyGO `boards.h`; GxEPD2 `213_BN`",
    "pico-epaper-1.54": "Waveshare `epd1in54_V2.py`; GxEPD2 `154_D67`",
    "pico-epaper-2.13": "Waveshare `Pico_ePaper-2.13_V4.py`",
    "pico-epaper-2.13-v3": "Waveshare `Pico_ePaper-2.13_V3.py`",
    "pico-epaper-2.66": "Waveshare `Pico_ePaper-2.66.py`; GxEPD2 `266_BN`",
    "pico-epaper-2.7": "Waveshare `Pico-ePaper-2.7_V2.py`; GxEPD2 `GDEY027T91`",
    "pico-epaper-2.9": "Waveshare `Pico_ePaper-2.9.py`; GxEPD2 `290_T94_V2`",
    "pico-epaper-3.7": "Waveshare `Pico-ePaper-3.7.py`; GxEPD2 `370_TC1`",
    "pico-epaper-4.2": "Waveshare `Pico-ePaper-4.2_V2.py`; GxEPD2 `GDEY042T81`",
    "pico-epaper-5.83": "Waveshare `Pico-ePaper-5.83.py`",
    "pico-epaper-7.5": "Waveshare `Pico-ePaper-7.5.py`; GxEPD2 `GDEY075T7`",
    "pico-epaper-7.5-b": "Waveshare `Pico-ePaper-7.5-B.py`; GxEPD2 `GDEY075Z08`",
    "pico-oled-1.3": "Waveshare's Pico-OLED-1.3 demo",
    "pico-pcd8544": "u8g2 `u8x8_d_pcd8544_84x48.c`",
    "pico-printer-58": PRINTER,
    "pico-sh1106": "robert-hh/SH1106; u8g2",
    "pico-sharp-2.7": "nano-gui `sharp.py`",
    "pico-ssd1306": SSD1306,
    "pico-ssd1306-128x32": SSD1306,
    "pico-ssd1309-spi": "u8g2 `u8x8_d_ssd1309.c`",
    "pico-st7567": "pimoroni-pico `st7567.cpp`; u8g2",
    "reterminal-e1001": TRMNL,
    "trmnl-diy-kit": TRMNL,
    "trmnl-og": TRMNL,
    "weact-2.13": "WeAct's ESP32 example; GxEPD2 `213_BN`",
    "weact-2.9-red": "WeAct's ESP32 example; GxEPD2 `290_C90c`",
    "xiao-epaper-7.5": TRMNL,
}


def row(board):
    target, config, bus = board.target, board.config, board.config["bus"]
    if "display" in config:
        device = f"{config['display']['controller'].upper()}, {target.width}x{target.height}"
    else:
        device = f"`{config['printer']['profile']}`, {target.width} dots"
    clock = bus["clock"]
    speeds = {"i2c": f"{clock / 1e3:g} kHz", "spi": f"{clock / 1e6:g} MHz", "uart": f"{clock} baud"}
    address = f", 0x{bus['address']:X}" if "address" in bus else ""
    wire = f"{bus['type'].upper()} {speeds[bus['type']]}{address}"
    pins = ", ".join(f"{role}&nbsp;{number}" for role, number in config["pins"].items())
    cells = (f"`{board.name}`", board.description, device, wire, pins, CHECKED_AGAINST[board.name])
    return f"| {' | '.join(cells)} |\n"


def table():
    head = "| Board | What it is | Device | Bus | GPIO | Checked against |\n|---|---|---|---|---|---|\n"
    return f"{START}\n{head}{''.join(row(load_board(name)) for name in board_names())}\n{END}"


if __name__ == "__main__":
    text = PAGE.read_text(encoding="utf-8")
    PAGE.write_text(re.sub(f"(?s){START}.*{END}", lambda _: table(), text), encoding="utf-8")
