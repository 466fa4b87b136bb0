"""Every viper kernel. Import one as `from inkdot._viper import name`, and no other way.

A port with no native emitter refuses a whole module for one viper decorator. That form of import
comes through `__getattr__`, which then runs the module's source as plain Python instead. So a
kernel must give the same result as Python as it does with viper's 32-bit or 64-bit integers.
"""

import sys

from inkdot._port import borrow, const

TYPE_CHECKING = const(False)
if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name.startswith("__"):
            raise AttributeError(name)
        path = "inkdot._viper." + name
        try:
            __import__(path)
            module = sys.modules[path]
        except SyntaxError:
            module = borrow("inkdot._viper._interpreted").load(name)
        globals()[name] = module
        return module
