"""Run by unix MicroPython on a pseudo-terminal: enough of a board's REPL for mpremote, on a folder."""

import os
import sys

import vfs

vfs.umount("/")
vfs.mount(vfs.VfsPosix(sys.argv[1]), "/")
sys.path[:] = ["", "/lib"]
write = sys.stdout.buffer.write
RAW_PROMPT = b"raw REPL; CTRL-B to exit\r\n>"


class Anything:
    """A `machine` on which every call succeeds."""

    def __getattr__(self, name):
        return self

    def __call__(self, *arguments, **options):
        return self


if "--no-display" not in sys.argv:
    sys.modules["machine"] = Anything()

replacements = {}  # in the code that arrives
exec(os.getenv("SETUP"))

raw, typed, names = False, b"", {}
while key := sys.stdin.buffer.read(1):
    if key == b"\x01" and typed.endswith(b"\x05A"):
        write(b"R\x01\xff\x7f")  # raw-paste mode, with a window that nothing here fills
        code = bytearray()
        while (key := sys.stdin.buffer.read(1)) != b"\x04":
            code += key
        write(b"\x04")
        if "--noisy" in sys.argv:  # which changes one character of a file
            code = code.replace(b"put(b'T", b"put(b'U")
        if "--chip" in sys.argv:
            code = code.replace(b"getattr(it, '_machine', '')", repr(sys.argv[-1]).encode())
        if "--small" in sys.argv:
            code = code.replace(b"os.statvfs('/')", b"(4096, 4096, 212)")
        if "--version" in sys.argv:
            code = code.replace(b"it.version[:2]", f"(1, {sys.argv[-1]})".encode())
        for old, new in replacements.items():
            code = code.replace(old, new)
        try:
            exec(code, names)
            write(b"\x04\x04>")
        except Exception as error:
            write(f"\x04{type(error).__name__}: {error}\r\n\x04>".encode())
    elif key == b"\x01":
        raw = True
        write(RAW_PROMPT)
    elif key == b"\x02":
        raw = False
    elif key == b"\x04":
        write(b"MPY: soft reboot\r\n" + (RAW_PROMPT if raw else b""))
        if not raw:
            with open("/main.py") as main:
                exec(main.read(), {})
    typed = b"" if key <= b"\x04" else typed + key
