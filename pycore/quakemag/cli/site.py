"""``quakemag build``, ``quakemag serve`` and ``quakemag panel``."""

import argparse
import contextlib
import errno
import importlib.util
import math
import os
import sys
import tempfile
from pathlib import Path

from quakemag.messages import InputError, Phrase

DEFAULT_PORT = 8017
PANEL_PORT = 5006
LOOPBACK = "127.0.0.1"


class Site:
    failed = Phrase("{reason}", "构建失败：{reason}")
    serving = Phrase("quakemag is at {address} (Ctrl+C stops it)", "quakemag 已启动：{address}（按 Ctrl+C 停止）")
    bad_port = Phrase("The port must be from 0 to 65535.", "端口号必须在 0 至 65535 之间。")
    bad_limit = Phrase("The upload limit must be a number above 0.", "上传限额必须是大于 0 的数。")
    no_panel = Phrase(
        'This needs Panel. Install it with: pip install "quakemag[panel]"',
        '此命令需要 Panel。安装方法：pip install "quakemag[panel]"',
    )


def register(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    build = subparsers.add_parser("build", help="build the web app as static files")
    build.add_argument(
        "--out", type=Path, default=Path("dist"), metavar="DIR", help="where to write it (default: dist)"
    )
    build.set_defaults(run=lambda args: _build(args, args.out))
    serve = subparsers.add_parser("serve", help="build the web app and serve it on this machine")
    serve.add_argument("--out", type=Path, metavar="DIR", help="keep the site here, not in a temporary folder")
    serve.add_argument("--port", type=int, help=f"default: {DEFAULT_PORT}, or any free port if that is taken")
    serve.set_defaults(run=_serve)
    for parser in (build, serve):
        parser.add_argument("--pyodide-dir", type=Path, metavar="DIR", help="take third-party files from this folder")
        parser.add_argument("--pyodide-url", metavar="URL", help="Pyodide's distribution, tried after pip and npm")
    panel = subparsers.add_parser("panel", help="run the web app on a Panel server, at native speed")
    panel.add_argument("--address", default=LOOPBACK, help=f"to listen on (default: {LOOPBACK}, this machine alone)")
    panel.add_argument("--port", type=int, default=PANEL_PORT, help=f"default: {PANEL_PORT}")
    panel.add_argument("--upload-limit", type=float, metavar="MB", help="the most in one upload (default: 100)")
    panel.add_argument("options", nargs="*", metavar="-- OPTION", help="more options for `panel serve`, after --")
    panel.set_defaults(run=_serve_with_panel)


def _serve_with_panel(args: argparse.Namespace) -> None:
    """Run ``panel serve`` in this process. By itself it would listen on every address."""
    _check_port(args.port)
    if importlib.util.find_spec("panel") is None:
        raise InputError(Site.no_panel)
    from quakemag_web.served import UPLOAD_LIMIT, serve

    if args.upload_limit is not None:
        if not 0 < args.upload_limit < math.inf:
            raise InputError(Site.bad_limit)
        os.environ[UPLOAD_LIMIT] = str(args.upload_limit)
    serve(args.address, args.port, args.options)


def _check_port(port: int | None) -> None:
    if port is not None and not 0 <= port <= 65535:
        raise InputError(Site.bad_port)


def _build(args: argparse.Namespace, out: Path) -> None:
    from quakemag_web.site import BuildError, DownloadSources, build_site

    sources = DownloadSources(pyodide_dir=args.pyodide_dir, pyodide_url=args.pyodide_url or DownloadSources.pyodide_url)
    try:
        build_site(out, sources=sources, report=lambda step: print(step, file=sys.stderr, flush=True))
    except BuildError as error:
        raise InputError(Site.failed(reason=str(error))) from error


def _serve(args: argparse.Namespace) -> None:
    from quakemag_web.site import make_server

    _check_port(args.port)
    with tempfile.TemporaryDirectory() as scratch:
        out = args.out or Path(scratch)
        _build(args, out)
        try:
            server = make_server(out, port=DEFAULT_PORT if args.port is None else args.port)
        except OSError as error:
            if args.port is not None or error.errno not in (errno.EADDRINUSE, errno.EACCES):
                raise
            server = make_server(out)
        with server, contextlib.suppress(KeyboardInterrupt):
            print(Site.serving(address=f"http://127.0.0.1:{server.server_port}/").text(args.lang), flush=True)
            server.serve_forever()
