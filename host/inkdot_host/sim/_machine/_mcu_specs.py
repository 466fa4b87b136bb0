"""Each MCU's pins, buses and constants, as MicroPython's rp2 and esp32 ports have them."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

# MicroPython's own numbers, which need not be the host's.
EIO, ENODEV = 5, 19

# signal: (it recurs every so many pins, at this place, (shift, length) of the runs that alternate buses)
_RP2_ROUTES = {
    "SDA": (2, 0, (0, 2)),
    "SCL": (2, 1, (0, 2)),
    "MISO": (4, 0, (0, 8)),
    "SCK": (4, 2, (0, 8)),
    "MOSI": (4, 3, (0, 8)),
    "TX": (4, 0, (4, 8)),
    "RX": (4, 1, (4, 8)),
}


class McuSpec(NamedTuple):
    rp2: bool
    pins: Collection[int]
    # bus id: its default pins
    i2c: Mapping[int, tuple[int, int]]  # SDA, SCL
    spi: Mapping[int, tuple[int | None, int | None, int | None]]  # SCK, MOSI, MISO
    uart: Mapping[int, tuple[int, int]]  # TX, RX
    timers: Collection[int]
    constants: Mapping[str, Mapping[str, int]]  # by class, and under "machine" the module's own
    freq: int
    input_only: Collection[int] = ()
    routes: Mapping[str, tuple[int, int, tuple[int, int]]] = _RP2_ROUTES

    def check_route(self, signal: str, bus: int, pin: int) -> None:
        """Refuse a pin that cannot carry a signal. An RP2's roles are fixed; an ESP32 routes freely."""
        if self.rp2:
            period, place, owner = self.routes[signal]
            if pin % period != place or (pin + owner[0]) // owner[1] % 2 != bus:
                raise ValueError(f"bad {signal} pin")
        elif pin in self.input_only and signal not in ("MISO", "RX"):
            raise ValueError("pin can only be input")


_RP2040 = McuSpec(
    rp2=True,
    pins=range(30),
    i2c={0: (4, 5), 1: (6, 7)},
    spi={0: (18, 19, 16), 1: (10, 11, 8)},
    uart={0: (0, 1), 1: (4, 5)},
    timers=(-1,),
    freq=125_000_000,
    constants={
        "machine": {"PWRON_RESET": 1, "WDT_RESET": 3},
        "ADC": {"CORE_TEMP": 4},
        "Pin": {"IN": 0, "OUT": 1, "OPEN_DRAIN": 2, "PULL_UP": 1, "PULL_DOWN": 2}
        | {"IRQ_FALLING": 4, "IRQ_RISING": 8},
        "SPI": {"MSB": 1, "LSB": 0},
    },
)
_ESP32 = McuSpec(
    rp2=False,
    pins=frozenset(range(40)) - {24, 28, 29, 30, 31},
    input_only=range(34, 40),
    i2c={0: (19, 18), 1: (26, 25)},
    spi={1: (14, 13, 12), 2: (18, 23, 19)},
    uart={0: (1, 3), 1: (10, 9), 2: (17, 16)},
    timers=range(4),
    freq=160_000_000,
    constants={
        "machine": {"PWRON_RESET": 1, "HARD_RESET": 2, "WDT_RESET": 3, "DEEPSLEEP_RESET": 4, "SOFT_RESET": 5}
        | {"SLEEP": 2, "DEEPSLEEP": 4, "PIN_WAKE": 2, "EXT0_WAKE": 2, "EXT1_WAKE": 3, "TIMER_WAKE": 4},
        "ADC": {"ATTN_0DB": 0, "ATTN_2_5DB": 1, "ATTN_6DB": 2, "ATTN_11DB": 3}
        | {f"WIDTH_{bits}BIT": bits for bits in range(9, 13)},
        "Pin": {"IN": 1, "OUT": 3, "OPEN_DRAIN": 7, "PULL_UP": 2, "PULL_DOWN": 1}
        | {"IRQ_RISING": 1, "IRQ_FALLING": 2, "WAKE_LOW": 4, "WAKE_HIGH": 5},
        "SPI": {"MSB": 0, "LSB": 1},
    },
)
_ESP32S3 = _ESP32._replace(
    pins=frozenset(range(49)) - {22, 23, 24, 25},
    input_only=(),
    i2c={0: (8, 9), 1: (8, 9)},
    spi={1: (12, 11, 13), 2: (36, 35, 37)},
)
SPECS = {
    "rp2040": _RP2040,
    "rp2350": _RP2040._replace(
        pins=range(48), freq=150_000_000, routes=_RP2_ROUTES | {"TX": (2, 0, (4, 8)), "RX": (2, 1, (4, 8))}
    ),
    "esp32": _ESP32,
    "esp32s3": _ESP32S3,
    "esp32c3": _ESP32._replace(
        pins=range(22),
        input_only=(),
        i2c={0: (8, 9)},
        spi={1: (6, 7, 2)},
        uart={0: (21, 20), 1: (10, 9)},
        timers=range(2),
    ),
}
# For an MCU that is not listed: few limits, and no default SPI pins to fall over.
OTHER_SPEC = _ESP32S3._replace(
    pins=range(256), spi=dict.fromkeys(range(4), (None, None, None)), timers=range(-1, 4)
)
