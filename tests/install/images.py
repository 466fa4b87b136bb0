"""Small images with the structure of MicroPython's, and a stand-in for the site that serves them."""

import struct
import threading
from contextlib import contextmanager
from hashlib import sha256
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

RP2040, RP2350, ABSOLUTE = 0xE48BFF56, 0xE48BFF59, 0xE48BFF57
BANNER = b"MicroPython v1.28.0 on 2026-04-06"


def uf2(code=BANNER, family=RP2040):
    """The code begins just before a block's end, as text in a real image may."""
    code = (bytes(250) + code).ljust(1024, b"\0")
    return b"".join(
        struct.pack("<8I", 0x0A324655, 0x9E5D5157, 0x2000, 0x10000000 + 256 * number, 256, number, 4, family)
        + code[256 * number :][:256].ljust(476, b"\0")
        + struct.pack("<I", 0x0AB16F30)
        for number in range(4)
    )


def esp32_bin(code=BANNER, chip=0, address=0x1000):
    header = b"\xe9\x01" + bytes(10) + struct.pack("<H", chip) + bytes(9) + b"\x01"
    application = header + struct.pack("<II", 0x3F400020, len(code)) + code
    application += bytes(15 - len(application) % 16) + b"\xef"
    start = header.ljust(0x8000 - address, b"\xff") + b"\xaa\x50".ljust(0x8000, b"\xff")
    return start + application + sha256(application).digest()


def stock(name):
    if name.startswith("RPI"):
        return uf2(BANNER + b" CYW43" * ("_W-" in name), RP2350 if "PICO2" in name else RP2040)
    return esp32_bin(chip=9, address=0) if "_S3" in name else esp32_bin()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(name := self.path[1:])
        fault = self.server.fault if self.server.only in name else None
        body = b"<html>Log in</html>" if fault == "portal" else stock(name)
        self.send_response({"missing": 404, "plain": 302}.get(fault, 200))
        self.send_header("Location", "http://127.0.0.1:1/")
        if fault != "cut, of unknown length":
            self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[:-512] if fault and "cut" in fault else body)

    def log_message(self, *_):
        pass


@contextmanager
def serving(context):
    """Its `fault` spoils the files with `only` in their name, and `asked` lists the requests."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        server.asked, server.fault, server.only = [], None, ""
        server.url = f"https://127.0.0.1:{server.server_port}/"
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield server
        server.shutdown()
