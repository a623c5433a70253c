"""Serves a built site on the loopback address."""

from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any


class _Handler(SimpleHTTPRequestHandler):
    # Some Windows registries call JavaScript text/plain, which browsers refuse to run.
    extensions_map = {".js": "text/javascript", ".html": "text/html; charset=utf-8"}  # noqa: RUF012

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-cache")
        super().end_headers()

    def handle(self) -> None:
        try:
            super().handle()
        except ConnectionError:
            self.close_connection = True

    def log_message(self, format: str, *args: Any) -> None:
        """Requests are not worth printing."""


def make_server(folder: Path, *, port: int = 0) -> ThreadingHTTPServer:
    """A server for ``folder`` on 127.0.0.1, not yet started. Port 0 takes any free one."""
    return ThreadingHTTPServer(("127.0.0.1", port), partial(_Handler, directory=str(folder)))
