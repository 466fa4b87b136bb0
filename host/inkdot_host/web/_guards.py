"""What keeps the other sites in the user's browser out of the preview page."""

import secrets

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


def guard(app: Flask, port: int) -> str:
    """Refuse every request whose path does not begin with the token, which is returned.

    In the path, it comes along with each relative URL. A cookie would go to every port of this computer.
    """
    token = secrets.token_urlsafe(24)
    hosts = f"{LOOPBACK}:{port}", f"localhost:{port}"

    @app.before_request
    def check() -> None:
        # Another name may lead here too, by DNS rebinding.
        host = request.headers.get("Host", "")
        if host not in hosts or request.headers.get("Origin", f"http://{host}") != f"http://{host}":
            abort(403, "only the page itself may ask this; open the URL that `host preview` printed")
        given = request.path.removeprefix("/").partition("/")[0]
        if not secrets.compare_digest(given.encode(errors="replace"), token.encode()):
            abort(403, "the token is missing or out of date; open the whole URL that `host preview` printed")

    @app.after_request
    def restrict(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    return token
