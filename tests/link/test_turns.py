"""A host's picture that arrives while the board's own program is drawing."""

import pytest

from inkdot.drivers import _async, _queue
from inkdot_host.errors import DeviceError
from tests.drivers.support import canvas
from tests.support.link import TappedLine, noise, same

SIZE = (250, 122)


class DrawingLine(TappedLine):
    """Its board runs the steps of a `show_async` between polls of the receiver."""

    def draw(self, picture):
        display = self.link.session.device
        _queue.add_picture(display, canvas(picture), None, None, "full")
        self._steps = _async._run_next(display)
        with self.board:
            self._step()

    def _step(self):
        if (pause := next(self._steps, None)) is not None:
            self._clock.call_at(self._clock.now + (pause + 1) * 10**6, self._step)


@pytest.mark.parametrize("board", ["pico-epaper-2.13", "lilygo-t5-2.13"])
def test_it_is_shown_after_the_program_s(board):
    line = DrawingLine(board)
    device = line.host()
    line.draw(noise(SIZE, 1))
    device.send(noise(SIZE, 2), refresh="full")
    assert same(line.board.glass(), noise(SIZE, 2)) and len(line.model.refreshes) == 2


def test_an_update_that_never_ends_is_named():
    line = TappedLine("pico-ssd1306")
    with line.board:
        line.link.session.device.begin()
    with pytest.raises(DeviceError, match="keeps the display busy"):
        line.host().send(noise((128, 64)))
