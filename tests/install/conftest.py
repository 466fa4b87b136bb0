import socket

import pytest

from tests.install.images import serving
from tests.network.authority import Authority


@pytest.fixture(autouse=True)
def loopback_only(monkeypatch):
    """`flash` calls an HTTPS server to learn its root."""
    real = socket.getaddrinfo

    def look_up(host, *arguments, **options):
        assert host in ("127.0.0.1", "localhost"), host
        return real("127.0.0.1", *arguments, **options)

    monkeypatch.setattr(socket, "getaddrinfo", look_up)


@pytest.fixture(autouse=True)
def nothing_real(monkeypatch):
    """No test downloads from micropython.org, or finds a Pico that is plugged into this computer."""
    monkeypatch.setattr("inkdot_host.install._download.SITE", "https://127.0.0.1:1/")
    monkeypatch.setattr("inkdot_host.install._boot_drive.PLACES", [])
    monkeypatch.setenv("no_proxy", "*")


@pytest.fixture
def site(nothing_real, tmp_path, monkeypatch):
    """micropython.org, on loopback, with an empty cache."""
    authority = Authority(tmp_path, "Site")
    monkeypatch.setenv("SSL_CERT_FILE", str(authority.pem))
    monkeypatch.setenv("INKDOT_CACHE", str(tmp_path / "cache"))
    with serving(authority.server()) as server:
        monkeypatch.setattr("inkdot_host.install._download.SITE", server.url)
        yield server


@pytest.fixture
def quickly(tmp_path, monkeypatch):
    """Flags for a flash that installs one module in place of the firmware, and so awaits no answer."""
    monkeypatch.setattr("inkdot_host.install._contents.firmware_sources", lambda: {"lib/inkdot/a.py": b""})
    (tmp_path / "app.py").write_text("pass\n")
    return "--program", tmp_path / "app.py"
