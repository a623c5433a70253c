"""The core stays free of the app, and of what the browser does not have."""

import ast
import sys
from pathlib import Path

CORE = Path(__file__).parents[1] / "pycore" / "quakemag"
ALLOWED = {*sys.stdlib_module_names, "quakemag", "numpy", "openpyxl", "defusedxml"}


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            names = [node.module] if isinstance(node, ast.ImportFrom) else [alias.name for alias in node.names]
            yield from (name.partition(".")[0] for name in names)


def test_the_core_imports_neither_panel_nor_bokeh_nor_any_other_package():
    others = {
        (path.relative_to(CORE).as_posix(), name)
        for path in CORE.rglob("*.py")
        for name in imported(path)
        if name not in ALLOWED
    }
    assert others == {("cli/site.py", "quakemag_web")}
