"""Running a user's MicroPython program: for a simulated time, live, or on a real board."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
