"""The link's numbers by name, and its frames, as the host uses them. docs/protocol.md is the specification.

A board never loads this, since every public name takes RAM. Its modules repeat the few numbers that they
need as private constants, which take none.
"""

from inkdot._frames import body_length, decode, encode
from inkdot._port import const

__all__ = ("body_length", "decode", "encode")

VERSION = const(1)

START = const(0x23)  # "#", so that a frame which reaches a REPL is a comment
HEADER = const(3)  # START and two digits of length
OVERHEAD = const(9)  # header, number, kind and checksum, before escaping
MESSAGE_LIMIT = const(1024)
WINDOW_BITS = const(10)  # of the DEFLATE streams

# Host to board
HELLO = const(0x48)
MORE = const(0x4D)
BEGIN = const(0x42)
CHANGE = const(0x55)
ROWS = const(0x52)
DEFLATED = const(0x5A)
END = const(0x45)
SLEEP = const(0x53)
CONTRAST = const(0x43)

# Board to host
GREETING = const(0x67)
DONE = const(0x64)
AGAIN = const(0x61)
WAIT = const(0x77)
FAILED = const(0x66)
LOST = const(0x6C)

BEGIN_FORMAT = "<HHHIBB"  # x, y, width, height, refresh, levels
BEGIN_SIZE = const(12)
TOKEN_SIZE = const(6)
REFRESHES = ("auto", "full", "fast", "partial")
