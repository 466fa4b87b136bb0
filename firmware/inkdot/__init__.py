"""1-bit pictures on MicroPython: drawing, halftoning and drivers, in integers."""

__version__ = "0.1.0"
