"""The host's side of a change of baud rate: the agreement, the return, and the fall-back."""

import math
import struct
from functools import cached_property
from typing import cast

from inkdot_host.link import _protocol as protocol
from inkdot_host.link._line import BAUD, Line, VariableLine
from inkdot_host.link._reader import FrameReader

_LOWER_RATES = (921_600, 460_800, 230_400)
# Seconds after a good frame at which the board is surely still at the raised rate, and surely back.
_STILL_RAISED = protocol.RETURN_MS / 1000 - 0.1
_RETURNED = protocol.RETURN_MS / 1000 + 0.05
_SETTLING = 0.02  # seconds for the board to change, once it has answered


class BaudSwitch:
    """The rates of one connection. A rate that has failed is not tried again.

    Nothing may be written from `expires` on: a board that has returned could take fast bytes for Ctrl-C.
    """

    def __init__(self, line: Line, replies: FrameReader) -> None:
        self._line, self._replies = cast(VariableLine, line), replies
        self.expires = math.inf
        self._heard = 0.0  # when the board last confirmed a frame

    @property
    def is_raised(self) -> bool:
        return self.expires < math.inf

    @cached_property
    def _rates(self) -> list[int]:
        highest = self._line.highest_baud() if isinstance(self._line, VariableLine) else BAUD
        return [highest, *(rate for rate in _LOWER_RATES if rate < highest)] if highest > BAUD else []

    def speed_up(self) -> bool:
        """Agree on the highest rate that is left, if any. No frame may be unanswered."""
        while self._rates:
            answer = self._ask(self._rates[0])
            if answer == BAUD:  # it cannot
                self._rates.clear()
                self.expires = math.inf
            elif answer == self._rates[0] and self._set(answer):
                return True
            else:
                self.fall_back()
        return False

    def slow_down(self) -> None:
        """Return to the usual rate together with the board."""
        if self.is_raised and self._line.now() < self.expires and self._ask(BAUD) == BAUD:
            self.expires = math.inf
            self._set(BAUD)
        self.fall_back()

    def fall_back(self) -> None:
        """Give up a raised rate, and wait until the board has returned by itself."""
        if self.is_raised:
            self._wait(self._heard + _RETURNED)
            self.expires = math.inf
            del self._rates[0]
            self._line.set_baud(BAUD)

    def note_confirmed(self, made: float) -> None:
        """The board has confirmed a frame that was `made` at that time, and so was written no earlier."""
        if self.is_raised:
            self.expires, self._heard = max(self.expires, made + _STILL_RAISED), self._line.now()

    def _ask(self, baud: int) -> int | None:
        """The rate that the board changes to, or None if it does not say."""
        self._heard = self._line.now()
        self.expires = self._heard + _STILL_RAISED
        self._line.write(bytes(protocol.encode(0, protocol.BAUD, struct.pack("<I", baud))))
        while reply := self._replies.next(self.expires):
            if reply.kind == protocol.BAUD_SET:
                self._heard = self._line.now()
                return int.from_bytes(reply.payload, "little")
        return None

    def _set(self, baud: int) -> bool:
        is_set = self._line.set_baud(baud)
        self._wait(self._line.now() + _SETTLING)
        return is_set

    def _wait(self, until: float) -> None:
        """Replies that come meanwhile are dropped: the next one says as much."""
        while self._replies.next(until):
            pass
