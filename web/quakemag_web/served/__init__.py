"""Runs the app under ``panel serve``, for ``quakemag panel``."""

import socket
import sys
from collections.abc import Sequence
from pathlib import Path

UPLOAD_LIMIT = "QUAKEMAG_UPLOAD_LIMIT_MB"
"""The environment variable through which the script learns the limit."""


def serve(address: str, port: int, options: Sequence[str]) -> None:
    """Serve until interrupted. Port 0 takes any free one. ``options`` are those of ``panel serve``."""
    from panel.command import main

    if port == 0:
        with socket.create_server((address, 0)) as free:
            port = free.getsockname()[1]
    # Bokeh takes connections only from pages whose host it was told, which by default is "localhost" alone.
    origins = [f"--allow-websocket-origin={name}:{port}" for name in ("localhost", address)]
    script = str(Path(__file__).with_name("workbench.py"))
    sys.argv = ["panel", "serve", script, f"--address={address}", f"--port={port}", *origins, "--warm", *options]
    main()
