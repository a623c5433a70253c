"""Puts two sites side by side, for the benchmarks that compare releases in one run."""

import argparse
import io
import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

from quakemag_web.site import build_site


def add_options(parser: argparse.ArgumentParser, against: str | None) -> None:
    parser.add_argument("--against", default=against, help="a revision, or a built site's folder, to compare with")
    parser.add_argument("--site", type=Path, help="a built site's folder to time, in place of building this checkout")


def write_sites(options: argparse.Namespace, folder: Path) -> None:
    """The site that is timed goes into ``now``, and the one that it is compared with into ``before``."""
    if options.site:
        shutil.copytree(options.site, folder / "now")
    else:
        build_site(folder / "now")
    if options.against and Path(options.against, "index.html").exists():
        shutil.copytree(options.against, folder / "before")
    elif options.against:
        build_release(options.against, folder / "source", folder / "before")


def build_release(revision: str, scratch: Path, out: Path) -> None:
    repository = Path(__file__).parents[1]
    archive = subprocess.run(["git", "archive", revision], cwd=repository, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(scratch, filter="data")
    paths = {"PYTHONPATH": os.pathsep.join(str(scratch / folder) for folder in ("pycore", "web"))}
    command = [sys.executable, "-m", "quakemag", "build", "--out", str(out)]
    subprocess.run(command, cwd=scratch, env=os.environ | paths, check=True)
