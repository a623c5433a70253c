"""The core keeps its layers, and stays free of the app and of what the browser does not have."""

import ast
import sys
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

import grimp
from importlinter.cli import lint_imports
from radon.complexity import cc_visit

CORE = Path(__file__).parents[1] / "pycore" / "quakemag"
SOURCES = [*CORE.rglob("*.py"), *(CORE.parents[1] / "web").rglob("*.py")]
ALLOWED = {*sys.stdlib_module_names, "quakemag", "numpy", "openpyxl", "defusedxml"}


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            names = [node.module] if isinstance(node, ast.ImportFrom) else [alias.name for alias in node.names]
            yield from (name.partition(".")[0] for name in names)


def test_the_core_imports_no_other_package_but_those_that_it_hands_results_to():
    others = {
        (path.relative_to(CORE).as_posix(), name)
        for path in CORE.rglob("*.py")
        for name in imported(path)
        if name not in ALLOWED
    }
    optional = {("frames.py", "pandas"), ("charts/figure.py", "bokeh"), ("charts/standalone.py", "bokeh")}
    assert others <= {("cli/site.py", "quakemag_web"), ("figures.py", "quakemag_web"), *optional}


def test_the_layers_keep_their_order():
    """The contracts are in `.importlinter`. They count late imports, and those made only for types."""
    assert lint_imports(str(CORE.parents[1] / ".importlinter"), no_cache=True) == 0


def test_no_modules_import_one_another_in_a_circle():
    graph = grimp.build_graph("quakemag", "quakemag_web", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert "quakemag.readers.pipeline" in set(TopologicalSorter(imports).static_order())


def test_no_function_has_a_cyclomatic_complexity_above_20():
    """Ruff's C901 holds the same limit, but counts neither boolean operators nor conditional expressions."""
    blocks = [(path.name, block) for path in SOURCES for block in cc_visit(path.read_text(encoding="utf-8"))]
    assert len(blocks) > 1000
    assert [(file, block.name) for file, block in blocks if block.letter != "C" and block.complexity > 20] == []


def test_no_two_classes_share_a_name():
    names = Counter(
        node.name
        for path in SOURCES
        for node in ast.parse(path.read_text(encoding="utf-8")).body
        if isinstance(node, ast.ClassDef) and not node.name.startswith("_")
    )
    assert names["Scale"] == 1
    assert [name for name, count in names.items() if count > 1] == []
