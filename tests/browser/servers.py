"""Starts Panel servers on the loopback address."""

import contextlib
import os
import socket
import sys
from pathlib import Path

from tests.browser.remote import running, until

ROOT = Path(__file__).parents[2]
SOURCES = {"PYTHONPATH": os.pathsep.join(str(ROOT / folder) for folder in ("pycore", "web"))}


@contextlib.contextmanager
def listening(arguments, **environment):
    """Python, run with the arguments that `arguments` gives for a free port. Yields its address once it listens."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]

    def listens():
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    with running([sys.executable, *map(str, arguments(port))], env=os.environ | SOURCES | environment):
        until(listens, "the server")
        yield f"http://127.0.0.1:{port}/"


def quakemag_panel(*options):
    return listening(lambda port: ["-m", "quakemag", "panel", f"--port={port}", *options])


def panel_serve(*scripts_and_options):
    def arguments(port):
        place = ["--address=127.0.0.1", f"--port={port}", f"--allow-websocket-origin=127.0.0.1:{port}"]
        return ["-m", "panel", "serve", *scripts_and_options, *place]

    return listening(arguments)
