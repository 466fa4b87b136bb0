from inkdot_host.cli import _flags as flags
from inkdot_host.cli._device import glass_viewer


def command(board: flags.Board = None, pin: flags.Pins = None, save: flags.Save = None) -> None:
    """Simulate a board on a pseudo-terminal.

    The first line of output is the port. After each update the glass is saved, or drawn here.
    """
    import sys

    from PIL import Image

    from inkdot_host.sim.board import SimulatedBoard
    from inkdot_host.sim.terminal import serve

    view = glass_viewer("sim", save)

    def show(glass: Image.Image) -> None:
        view(glass)
        sys.stdout.flush()

    serve(SimulatedBoard(board, flags.parse_pins(pin)), lambda port: print(port, flush=True), show)
