"""Makes the packs that the worker runs: Pyodide, the third-party packages, and quakemag itself."""

import hashlib
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

import quakemag
import quakemag_web
from quakemag_web.site.archives import read_members
from quakemag_web.site.bytecode import compile_sources
from quakemag_web.site.fetch import Report, write_whole
from quakemag_web.site.pack import make_pack, stored_zip
from quakemag_web.site.trim import is_needed

_RECIPE = ("pins.toml", "bundle.py", "bytecode.py", "compile.mjs", "pack.py", "trim.py")


def make_packs(downloads: Mapping[str, Path], cache: Path, report: Report) -> dict[str, bytes]:
    """Each pack by name. One that was made before from the same files comes from the cache."""
    pyodide_folder = downloads["pyodide.js"].parent
    recipe = [Path(__file__).with_name(name).read_bytes() for name in _RECIPE]

    def pyodide() -> dict[str, bytes]:
        standard_library = read_members(downloads["python_stdlib.zip"], lambda _: True)
        return {
            "pyodide.asm.wasm": downloads["pyodide.asm.wasm"].read_bytes(),
            "pyodide-lock.json": downloads["pyodide-lock.json"].read_bytes(),
            "python_stdlib.zip": stored_zip(compile_sources(standard_library, pyodide_folder)),
        }

    def packages() -> dict[str, bytes]:
        files: dict[str, bytes] = {}
        for name, path in downloads.items():
            if name.endswith(".whl"):
                files |= read_members(path, is_needed)
        return compile_sources(files, pyodide_folder)

    def cached(name: str, inputs: Iterable[bytes], files: Callable[[], Mapping[str, bytes]]) -> bytes:
        path = cache / "packs" / f"{name}-{hashlib.sha256(b''.join(inputs)).hexdigest()[:20]}"
        if not path.exists():
            report(f"Compiling {name}")
            write_whole(path, make_pack(files()))
        return path.read_bytes()

    own = _own_files()
    return {
        "pyodide": cached("pyodide", recipe, pyodide),
        "packages": cached("packages", recipe, packages),
        "quakemag": cached("quakemag", [*recipe, stored_zip(own)], lambda: compile_sources(own, pyodide_folder)),
    }


def _own_files() -> dict[str, bytes]:
    files = {}
    for package in (quakemag, quakemag_web):
        root = Path(package.__path__[0])
        for path in root.rglob("*"):
            name = path.relative_to(root.parent).as_posix()
            if path.is_file() and is_needed(name):
                files[name] = path.read_bytes()
    return files
