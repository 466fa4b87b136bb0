"""What keeps the other sites in the user's browser away from inkdot's pages and a served picture."""

import secrets
from ipaddress import ip_address
from urllib.parse import urlsplit

from flask import Flask, Response, abort, request

from inkdot_host.web._server import LOOPBACK

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def guard(app: Flask, port: int, command: str) -> str:
    """Refuse every request whose path does not begin with the token, which is returned.

    In the path, it comes along with each relative URL. A cookie would go to every port of this computer.
    """
    token = secrets.token_urlsafe(24)
    hosts = f"{LOOPBACK}:{port}", f"localhost:{port}"

    @app.before_request
    def check() -> None:
        # Another name may lead here too, by DNS rebinding.
        host = request.headers.get("Host", "")
        if host not in hosts or _is_cross_origin(host):
            abort(403, f"only the page itself may ask this; open the URL that `{command}` printed")
        given = request.path.removeprefix("/").partition("/")[0]
        if not secrets.compare_digest(given.encode(errors="replace"), token.encode()):
            abort(403, f"the token is missing or out of date; open the whole URL that `{command}` printed")

    @app.after_request
    def restrict(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    return token


def guard_loopback(app: Flask, address: str, name: str) -> None:
    """If `address` is on loopback, refuse other sites' pages, and every host name but `name` and localhost.

    Any other name may be a site's own, led here by DNS rebinding. An address cannot be, so it passes, as
    does any port: a tunnel changes those.
    """
    if not ip_address(address).is_loopback:
        return

    @app.before_request
    def check() -> None:
        host = request.headers.get("Host", "localhost")  # every browser sends one
        if not _is_own_host(host, name) or _is_cross_origin(host):
            abort(403, "this server is for this computer only; ask for it as localhost, or by its address")


def _is_own_host(host: str, name: str) -> bool:
    try:
        given = urlsplit(f"//{host}").hostname or ""
        return given in ("localhost", name.lower()) or bool(ip_address(given))
    except ValueError:
        return False


def _is_cross_origin(host: str) -> bool:
    return request.headers.get("Origin", f"http://{host}") != f"http://{host}"
