"""``quakemag build`` and ``quakemag serve``."""

import argparse
import contextlib
import errno
import sys
import tempfile
from pathlib import Path

from quakemag.messages import InputError, Phrase

DEFAULT_PORT = 8017


class Site:
    failed = Phrase("{reason}", "构建失败：{reason}")
    serving = Phrase("quakemag is at {address} (Ctrl+C stops it)", "quakemag 已启动：{address}（按 Ctrl+C 停止）")
    bad_port = Phrase("The port must be from 0 to 65535.", "端口号必须在 0 至 65535 之间。")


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


def _build(args: argparse.Namespace, out: Path) -> None:
    from quakemag_web.site import BuildError, DownloadSources, build_site

    sources = DownloadSources(pyodide_dir=args.pyodide_dir, pyodide_url=args.pyodide_url or DownloadSources.pyodide_url)
    try:
        build_site(out, sources=sources, report=lambda step: print(step, file=sys.stderr, flush=True))
    except BuildError as error:
        raise InputError(Site.failed(reason=str(error))) from error


def _serve(args: argparse.Namespace) -> None:
    from quakemag_web.site import make_server

    if args.port is not None and not 0 <= args.port <= 65535:
        raise InputError(Site.bad_port)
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
