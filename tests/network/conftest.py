import socket
from ipaddress import ip_address

import pytest

from tests.network.boards import PATIENCE


@pytest.fixture(autouse=True)
def names(monkeypatch):
    """The only names that the host can look up, with their addresses."""
    known, real = {}, socket.getaddrinfo

    def look_up(host, *arguments, **options):
        if host.endswith(".local") and host not in known:
            raise socket.gaierror(socket.EAI_NONAME, "unknown")
        address = known.get(host, host)
        ip_address(address)  # anything else would be a real look-up
        return real(address, *arguments, **options)

    monkeypatch.setattr(socket, "getaddrinfo", look_up)
    monkeypatch.setenv("INKDOT_TIMEOUT", str(PATIENCE))
    return known
