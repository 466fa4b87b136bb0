import re

from inkdot_host.cli import _flags as flags
from inkdot_host.cli._terminal import printable


def command(port: flags.Port = None, board: flags.Board = None) -> None:
    """Ask a board what it is."""
    from inkdot_host import __version__, connect

    with connect(port, board=board) as device:
        info = device.info
        _line("port", info.port)
        _line("board", info.board or "set up by its own program")
        _line("firmware", f"inkdot {info.firmware} on MicroPython {info.micropython}")
        if _release(info.firmware) < _release(__version__):
            _line("", f"older than this computer's inkdot {__version__}; `host flash` updates it")
        _line("link", f"protocol {info.protocol}, window {info.window} bytes")
        _line("methods", " ".join(info.methods))
        if info.battery is not None:
            _line("battery", f"{info.battery:.2f} V")
        if network := info.network:
            state = network.fault or (f"at {network.address}" if network.address else "not joined yet")
            _line("wifi", f"{network.name}, {state}")
            if network.insecure:
                _line(
                    "https",
                    "servers are not checked; `host flash --no-insecure` ends that",
                )
            if network.failures:
                _line("fetch", f"failed, {network.failures} in a row: {network.failure}")
            elif network.fetches:
                _line(
                    "fetch", "succeeded" + (network.failure and f"; the last failure was: {network.failure}")
                )
        target = device.target  # raises the display's fault, if it has one
        _line("device", f"{target.kind}, {target.size_text}, {target.levels} levels")


def _release(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"[0-9]+", version)]


def _line(label: str, value: str) -> None:
    print(f"{label:<9}{printable(value)}", flush=True)
