"""A battery behind a voltage divider, as a board's ADC sees it."""


def divider(rig, volts, pin, ratio, enable=None):
    """A `machine.ADC` for the rig. Its first reading is wrong, as an ESP32's may be."""

    class ADC:
        ATTN_11DB = 3

        def __init__(self, source, atten=None):
            self._is_wired, self._readings = rig.mcu.number(source) == pin, 0
            self._limit = 3.3 if atten == self.ATTN_11DB or rig.mcu.spec.rp2 else 0.95

        def read_uv(self):
            self._readings += 1
            is_on = self._is_wired and self._readings > 1 and (enable is None or rig.mcu.read_pin(enable))
            return round(min(volts / ratio, self._limit) * 10**6) if is_on else 0

        def read_u16(self):
            return self.read_uv() * 65535 // 3_300_000

    return ADC
