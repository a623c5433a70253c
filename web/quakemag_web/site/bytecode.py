"""Turns Python sources into Pyodide's bytecode, which spares the browser seconds of compiling."""

import tempfile
from collections.abc import Mapping
from pathlib import Path

from quakemag_web.site.archives import read_members
from quakemag_web.site.node import run_script
from quakemag_web.site.pack import stored_zip


def compile_sources(files: Mapping[str, bytes], pyodide_folder: Path) -> dict[str, bytes]:
    """The same files with each ``.py`` replaced by a ``.pyc`` without docstrings."""
    with tempfile.TemporaryDirectory() as scratch:
        sources, result = Path(scratch, "sources.zip"), Path(scratch, "result.zip")
        sources.write_bytes(stored_zip({name: content for name, content in files.items() if name.endswith(".py")}))
        run_script("compile.mjs", pyodide_folder, sources, result)
        compiled = read_members(result, lambda _: True)
    return {name: content for name, content in files.items() if not name.endswith(".py")} | compiled
