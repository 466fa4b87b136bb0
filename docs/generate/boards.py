"""Write the table in docs/boards.md from the board files."""

import re
from pathlib import Path

from inkdot_host.hardware import board_names, load_board

PAGE = Path(__file__).resolve().parents[1] / "boards.md"
START, END = "<!-- generated from boards/ -->\n", "<!-- end of the generated table -->\n"


def row(board):
    target, config, bus = board.target, board.config, board.config["bus"]
    if "display" in config:
        device = f"{config['display']['controller'].upper()}, {target.width}x{target.height}"
    else:
        device = f"`{config['printer']['profile']}`, {target.width} dots"
    clock = bus["clock"]
    speed = {"i2c": f"{clock / 1e3:g} kHz", "spi": f"{clock / 1e6:g} MHz", "uart": f"{clock} baud"}[
        bus["type"]
    ]
    address = f", 0x{bus['address']:X}" if "address" in bus else ""
    pins = ", ".join(f"{role}&nbsp;{number}" for role, number in config["pins"].items())
    cells = (f"`{board.name}`", board.description, device, f"{bus['type'].upper()} {speed}{address}", pins)
    return f"| {' | '.join(cells)} |\n"


def table():
    rows = "".join(row(load_board(name)) for name in board_names())
    return f"{START}\n| Board | What it is | Device | Bus | GPIO |\n|---|---|---|---|---|\n{rows}\n{END}"


if __name__ == "__main__":
    text = PAGE.read_text(encoding="utf-8")
    PAGE.write_text(re.sub(f"(?s){START}.*{END}", lambda _: table(), text), encoding="utf-8")
