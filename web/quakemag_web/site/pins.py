"""The third-party files that the site is made from, as pinned in ``pins.toml``."""

import hashlib
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Literal


@dataclass(frozen=True)
class Pin:
    """One file, and the registry package that is it or holds it."""

    project: str
    version: str
    file: str
    sha256: str
    registry: Literal["pip", "npm"]
    package: str
    in_pyodide_distribution: bool = False

    def matches(self, content: bytes) -> bool:
        return hashlib.sha256(content).hexdigest() == self.sha256


def _load() -> tuple[tuple[Pin, ...], str]:
    table = tomllib.loads(Path(__file__).with_name("pins.toml").read_text(encoding="utf-8"))
    pyodide, numpy = table["pyodide"], table["numpy"]
    pins = [
        Pin("pyodide", pyodide["version"], file, sha256, "npm", f"pyodide@{pyodide['version']}", True)
        for file, sha256 in pyodide["files"].items()
    ]
    pins.append(Pin("numpy", numpy["version"], numpy["file"], numpy["sha256"], "pip", numpy["container"], True))
    for project, entry in table["npm"].items():
        version = entry["version"]
        pins.append(Pin(project, version, f"{project}-{version}.tgz", entry["sha256"], "npm", f"{project}@{version}"))
    for file, sha256 in table["wheels"].items():
        project, version = file.split("-")[:2]
        pins.append(Pin(project, version, file, sha256, "pip", f"{project}=={version}"))
    return tuple(pins), pyodide["distribution"]


PINS, PYODIDE_DISTRIBUTION = _load()
