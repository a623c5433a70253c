"""`help()` is enough to use the stable surface: every parameter and result is described, and the examples run."""

import doctest
import enum
import inspect
import pkgutil
import re
from importlib import import_module

import pytest

import quakemag
from tests.released.surface import MODULES

SAYS_RESULT = re.compile(r"^(Returns|Yields)\n-+\n\S|\A(Return|Yield|Whether) ", re.MULTILINE)
"""A section on the result, or a summary that is about the result."""


def public_callables():
    """Each function, class and method of the stable surface, by the dotted path at which it is defined."""
    found = {}
    for module in (import_module(f"quakemag{suffix}") for suffix in MODULES):
        for value in (getattr(module, name) for name in module.__all__):
            members = [value]
            if inspect.isclass(value):
                members += [member for name, member in inspect.getmembers(value) if not name.startswith("_")]
            for member in members:
                is_callable = inspect.isclass(member) or inspect.isroutine(member)
                if is_callable and (getattr(member, "__module__", None) or "").startswith("quakemag"):
                    found[f"{member.__module__}.{member.__qualname__}"] = member
    return found


def gaps(value):
    """What the docstring leaves out: itself, a parameter, or the result."""
    text = inspect.getdoc(value) or ""
    # A dataclass or named tuple without a docstring is given its signature as one.
    if not text or text.startswith(f"{value.__name__}("):
        return ["a docstring"]
    if inspect.isclass(value) and issubclass(value, enum.Enum):
        return []
    signature = inspect.signature(value)
    names = [name for name in signature.parameters if name not in ("self", "cls") and not name.startswith("_")]
    missing = [name for name in names if not re.search(rf"\b{name}\b", text)]
    returns = not inspect.isclass(value) and signature.return_annotation not in (None, "None")
    if returns and not SAYS_RESULT.search(text):
        missing.append("Returns")
    return missing


def examples():
    names = [module.name for module in pkgutil.walk_packages(quakemag.__path__, "quakemag.")]
    modules = [quakemag, *(import_module(name) for name in names if name != "quakemag.__main__")]
    return [test for module in modules for test in doctest.DocTestFinder().find(module) if test.examples]


def test_every_parameter_and_result_is_described():
    surface = public_callables()
    assert {"quakemag.scales.record.Scale.magnitude", "quakemag.yunnan.regions"} <= surface.keys()
    assert {path: missing for path, value in surface.items() if (missing := gaps(value))} == {}


def test_gaps_are_noticed():
    def bare(amplitude_um) -> float: ...

    def partial(amplitude_um, period_s) -> float:
        """Takes amplitude_um and a period."""

    assert gaps(bare) == ["a docstring"]
    assert gaps(partial) == ["period_s", "Returns"]


@pytest.mark.parametrize("example", examples(), ids=lambda example: example.name)
def test_examples_run_without_files(example, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert doctest.DocTestRunner().run(example).failed == 0
