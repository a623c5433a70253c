"""The licence of everything in the site, as one text."""

import re
from collections.abc import Mapping
from importlib.metadata import distributions
from pathlib import Path

from quakemag_web.site.archives import read_members
from quakemag_web.site.fetch import BuildError
from quakemag_web.site.pins import PINS

_LICENCE_FILE = re.compile(r"([^/]+\.dist-info/(licenses/)?|package/)LICEN[CS]E[^/]*")


def licences_text(downloads: Mapping[str, Path]) -> str:
    own = (found.read_text("licenses/LICENSE") for found in distributions(name="quakemag"))
    texts = {"quakemag": next(filter(None, own), "")}
    # Pyodide's npm package carries no licence files, so these are kept here.
    for path in sorted(Path(__file__).with_name("licences").glob("*.txt")):
        texts[path.stem] = path.read_text(encoding="utf-8")
    for pin in PINS:
        if pin.project != "pyodide":
            found = read_members(downloads[pin.file], lambda name: bool(_LICENCE_FILE.fullmatch(name)))
            texts[f"{pin.project} {pin.version}"] = b"\n".join(found.values()).decode(errors="replace")
    if missing := [name for name, text in texts.items() if not text]:
        raise BuildError(f"No licence found for {', '.join(missing)}.")
    source = "Pyodide is used unmodified; its source is at https://github.com/pyodide/pyodide.\n\n"
    return source + "".join(f"{'=' * 79}\n{name}\n{'=' * 79}\n\n{text.strip()}\n\n" for name, text in texts.items())
