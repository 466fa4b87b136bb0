"""Time, as the firmware sees it.

Call these through the module (`timing.sleep_ms(1)`). CPython has no such functions, so there the
simulator puts its virtual clock here.
"""

from inkdot._port import ON_BOARD, TYPE_CHECKING

__all__ = ("sleep_ms", "sleep_us", "ticks_diff", "ticks_ms", "ticks_us")

if TYPE_CHECKING:

    def sleep_ms(duration: int) -> None: ...
    def sleep_us(duration: int) -> None: ...
    def ticks_diff(later: int, earlier: int) -> int: ...
    def ticks_ms() -> int: ...
    def ticks_us() -> int: ...

elif ON_BOARD:
    from time import sleep_ms, sleep_us, ticks_diff, ticks_ms, ticks_us
