"""Which of quakemag's own files go into the snapshot: those that the calculator needs for its first answer."""

import ast
from collections.abc import Iterator, Mapping

_ROOTS = ("quakemag_web.runtime.boot", "quakemag_web.pages.calculator")


def first_files(own: Mapping[str, bytes]) -> dict[str, bytes]:
    """What the roots import at their top level, and the data of those packages."""
    paths = {path.removesuffix(".py").removesuffix("/__init__").replace("/", "."): path for path in own}
    waiting, found = list(_ROOTS), set[str]()
    while waiting:
        name = waiting.pop()
        if name in paths and paths[name] not in found:
            found.add(paths[name])
            waiting += [name.rpartition(".")[0], *_imports(own[paths[name]])]
    data = [path for path in own if f"{path.partition('/data/')[0]}/__init__.py" in found]
    return {path: own[path] for path in (*found, *data)}


def _imports(source: bytes) -> Iterator[str]:
    for node in ast.parse(source).body:
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}{suffix}" for suffix in ("", *(f".{alias.name}" for alias in node.names)))
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
