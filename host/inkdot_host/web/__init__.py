"""What is done over HTTP: a picture for boards to fetch, and the page for tuning one."""

from inkdot_host.web._preview import preview
from inkdot_host.web._serve import serve
from inkdot_host.web._server import Server

__all__ = ["Server", "preview", "serve"]
