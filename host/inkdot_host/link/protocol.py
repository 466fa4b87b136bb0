"""The link's numbers by name, and its frames. docs/protocol.md is the specification.

The firmware repeats the numbers as private constants, since on a board every shared name takes RAM.
"""

from inkdot.receiver.frames import body_length, decode, encode

__all__ = ("body_length", "decode", "encode")

VERSION = 1

START = 0x23  # "#", so that a frame which reaches a REPL is a comment
OVERHEAD = 9  # header, number, kind and checksum, before escaping
MESSAGE_LIMIT = 1024
WINDOW_BITS = 10  # of the DEFLATE streams

# Host to board
HELLO = 0x48
MORE = 0x4D
BEGIN = 0x42
CHANGE = 0x55
ROWS = 0x52
DEFLATED = 0x5A
END = 0x45
SLEEP = 0x53
CONTRAST = 0x43

# Board to host
GREETING = 0x67
DONE = 0x64
AGAIN = 0x61
WAIT = 0x77
FAILED = 0x66
LOST = 0x6C

BEGIN_FORMAT = "<HHHIBB"  # x, y, width, height, refresh, levels
TOKEN_SIZE = 6
REFRESHES = ("auto", "full", "fast", "partial")
