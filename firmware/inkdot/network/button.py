"""The button that ends a board's sleep."""

from inkdot._platform import TYPE_CHECKING
from inkdot.drivers import can_pull

if TYPE_CHECKING:
    from typing import Any


class WakeButton:
    """The `wake` pin of a board's `config`, which a press pulls low. That sets `pressed`; you clear it."""

    pressed = False

    def __init__(self, config: "dict[str, Any]") -> None:
        import machine  # on a PC there is one only while a simulated board runs

        pull: Any = machine.Pin.PULL_UP if can_pull(config, "wake") else None
        self._mcu = config["mcu"]
        self._pin = machine.Pin(config["pins"]["wake"], machine.Pin.IN, pull)
        self._pin.irq(handler=self._on_press, trigger=machine.Pin.IRQ_FALLING)

    def enable_wake(self) -> None:
        """Let it end an ESP32's next deep sleep. Not while it is held, or a stuck one would allow none."""
        if not self._pin():
            return
        esp32: Any = __import__("esp32")
        if self._mcu == "esp32c6":
            esp32.wake_on_ext1((self._pin,), esp32.WAKEUP_ALL_LOW)
        elif self._mcu != "esp32c3":
            esp32.wake_on_ext0(self._pin, esp32.WAKEUP_ALL_LOW)
        elif hasattr(esp32, "wake_on_gpio"):  # from MicroPython 1.27
            esp32.wake_on_gpio((self._pin,), esp32.WAKEUP_ALL_LOW)

    def _on_press(self, _: object) -> None:
        if not self._pin():  # an ESP32's GPIO 36 and 39 glitch low whenever its ADC or radio powers up
            self.pressed = True
