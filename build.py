"""Set up .venv and build the site in dist/; then serve it (--serve) or run every check (--test).

Needs only Python 3.11 or newer. Other options go to `quakemag build` or `quakemag serve`.
"""

import argparse
import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def run(*arguments: object) -> None:
    """Run the environment's Python, and stop here if it fails."""
    status = subprocess.run([PYTHON, *map(str, arguments)], cwd=ROOT, check=False).returncode
    if status:
        sys.exit(status)


def install(*, for_tests: bool) -> None:
    """Install the project, unless that was done since pyproject.toml last changed. So a rebuild needs no network."""
    if not PYTHON.exists() or subprocess.run([PYTHON, "-c", "import pip"], capture_output=True).returncode:
        print("Creating .venv", flush=True)
        try:
            venv.create(VENV, with_pip=True, clear=True, symlinks=os.name != "nt")
        except (subprocess.CalledProcessError, SystemExit):
            sys.exit("Cannot create .venv. On Debian or Ubuntu, run: sudo apt-get install python3-venv")
    stamp = VENV / ("installed-for-tests" if for_tests else "installed")
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if not stamp.exists() or stamp.read_text() != wanted:
        print("Installing quakemag and what it needs", flush=True)
        run("-m", "pip", "install", "--editable", ".[test]" if for_tests else ".")
        for path in {stamp, VENV / "installed"}:
            path.write_text(wanted)


def main() -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"quakemag needs Python 3.11 or newer; this is {sys.version.split()[0]}.")
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--serve", action="store_true", help="serve the site on this machine")
    mode.add_argument("--test", action="store_true", help="run ruff, mypy, ESLint, tsc and all tests")
    options, others = parser.parse_known_args()
    install(for_tests=options.test)
    command = [PYTHON, "-m", "quakemag", "serve" if options.serve else "build", "--out", ROOT / "dist", *others]
    if status := subprocess.run(command, check=False).returncode:
        sys.exit(status)
    if options.test:
        run("-m", "ruff", "check")
        run("-m", "ruff", "format", "--check")
        run("-m", "mypy")
        run("-m", "tests.check_scripts")
        run("-m", "tests.browser.install")
        # One process takes the browser tests, which tests/conftest.py groups, and the other takes the rest.
        run("-m", "pytest", "--numprocesses=2", "--dist=loadgroup")


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit(130)
