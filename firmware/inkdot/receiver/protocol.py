"""The protocol's constants, for both ends of the link. docs/protocol.md is the specification."""

VERSION = 1

START = 0x23  # "#", so that a frame which reaches a REPL is a comment
HEADER_SIZE = 3  # the start, and two digits of length
OVERHEAD = 9  # header, number, kind and checksum, before escaping
MESSAGE_LIMIT = 1024
WINDOW_BITS = 10  # of the DEFLATE streams

# From the host: capitals
HELLO = 0x48
MORE = 0x4D
BEGIN = 0x42
CHANGE = 0x55
ROWS = 0x52
DEFLATED = 0x5A
END = 0x45
SLEEP = 0x53
CONTRAST = 0x43
BAUD = 0x51

# From the board: small letters
FIRST_REPLY = 0x60
GREETING = 0x67
DONE = 0x64
AGAIN = 0x61
WAIT = 0x77
FAILED = 0x66
LOST = 0x6C
BAUD_SET = 0x71

BEGIN_FORMAT = "<HHHIBB"  # x, y, width, height, refresh, levels
BEGIN_SIZE = 12
TOKEN_SIZE = 6
REFRESHES = ("auto", "full", "fast", "partial")
