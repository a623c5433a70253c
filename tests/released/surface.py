"""Describes what programs and links can rely on, and finds what a later description has lost.

`python -m tests.released.surface FOLDER` freezes a release. A frozen folder is never edited.
"""

import argparse
import contextlib
import csv
import dataclasses
import enum
import inspect
import io
import json
import re
import shutil
import sys
import tempfile
from importlib import import_module
from pathlib import Path
from unittest import mock

from quakemag.cli import main
from quakemag.scales import SCALES
from quakemag.waveforms.examples import example_files
from quakemag_web.pages import ROUTES
from quakemag_web.state.session import Session
from tests.web.driver import Screen

MODULES = (
    *("", ".scales", ".units", ".readers", ".readings", ".network", ".regions", ".yunnan", ".event_sheet"),
    *(".calibration", ".attenuation", ".waveforms", ".waveforms.spectra", ".exports.quakeml", ".figures"),
)
INPUTS = Path(__file__).parent / "cbb3299"
RUNS = (
    "calc ms-gb17740 --amplitude 10 --period 20 --distance 50",
    "scales",
    "readings report.csv",
    "check report.csv",
    "check report.csv --disagreements",
    "deviations report.csv",
    "deviations report.csv --events",
    "calibrate report.csv",
    "apply corrections.json report.csv",
    "apply corrections.json report.csv --readings",
    "measure records",
    "measure records --events",
    "spectra records",
    "readings report.csv --channels",
    "q spectra.csv",
    "q spectra.csv --table brune",
    *(f"q spectra.csv --table {name}" for name in ("fit", "frequencies", "sites", "sources", "residuals", "spreading")),
)


def parameters(function):
    """Name, kind and default of each."""
    try:
        listed = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return []
    return [
        [one.name, one.kind.name, None if one.default is one.empty else re.sub(r" at 0x\w+", "", repr(one.default))]
        for one in listed
    ]


def names():
    """By dotted path: the parameters of what can be called, and `None` for the rest."""
    found = {}
    for module in (import_module(f"quakemag{suffix}") for suffix in MODULES):
        for name in module.__all__:
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            is_class = inspect.isclass(value)
            is_enum = is_class and issubclass(value, enum.Enum)
            is_function = inspect.isfunction(inspect.unwrap(value)) and not is_class
            found[path] = parameters(value) if is_function or (is_class and not is_enum) else None
            if is_class:
                found |= {f"{path}{member}": signature for member, signature in _members(value)}
    return found


def _members(cls):
    own = [base for base in cls.__mro__ if base.__module__.startswith("quakemag")]
    for name in {name for base in own for name in vars(base) if not name.startswith("_") or name == "__len__"}:
        member = getattr(cls, name, None)
        yield f".{name}", parameters(member) if inspect.isroutine(member) else None
    yield from (
        (f".{field.name}", None) for field in (dataclasses.fields(cls) if dataclasses.is_dataclass(cls) else ())
    )
    yield from ((f".{one.name} = {one.value!r}", None) for one in (cls if issubclass(cls, enum.Enum) else ()))
    yield from ((f" is a {base.__name__}", None) for base in cls.__mro__[1:] if issubclass(base, Exception))


def flags():
    """By command and flag: how many values it takes, its choices and default, and whether it is required."""
    stop = mock.patch.object(argparse.ArgumentParser, "parse_args", autospec=True, side_effect=SystemExit)
    with stop as parse, contextlib.suppress(SystemExit):
        main([])
    commands = next(action for action in parse.call_args.args[0]._actions if action.choices).choices
    return {
        f"{command} {flag}": {
            "nargs": action.nargs,
            "choices": action.choices and sorted(action.choices),
            "default": str(action.default),
            "required": action.required,
        }
        for command, parser in commands.items()
        for place, action in enumerate([*parser._get_positional_actions(), *parser._get_optional_actions()])
        for flag in action.option_strings or [f"argument {place + 1}"]
    }


def outputs():
    """By command line: the columns of its CSV, or the paths of its JSON."""
    found, known = {}, flags()
    scratch = tempfile.TemporaryDirectory()
    records = shutil.copytree(INPUTS, Path(scratch.name, "inputs")) / "records"
    records.mkdir()
    for name, content in example_files():
        (records / name).write_bytes(content)
    for line in RUNS:
        for style in {"csv", "json"} & set(known[f"{line.split()[0]} --format"]["choices"]):
            with contextlib.chdir(records.parent), contextlib.redirect_stdout(io.StringIO()) as printed:
                assert main([*line.split(), "--format", style]) == 0
            text = printed.getvalue()
            columns = next(csv.reader(io.StringIO(text))) if style == "csv" else sorted(set(_paths(json.loads(text))))
            found[f"{line} --format {style}"] = columns
    scratch.cleanup()
    return found


def _paths(value, path=""):
    yield path
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else (("[]", item) for item in value):
            yield from _paths(inner, f"{path}/{key}")


def inputs():
    """The default of every input that links and saved work name."""
    with mock.patch.object(Session, "inputs", autospec=True, side_effect=Session.inputs) as asked:
        for route in ROUTES:
            Screen(route)
    calls = (call.args[1:] for call in asked.call_args_list)
    return {f"{group} {name}": default for group, defaults in calls for name, default in defaults.items()}


def describe():
    return {
        "names": names(),
        "flags": flags(),
        "outputs": outputs(),
        "inputs": inputs(),
        "scales": {
            id: [scale.magnitude_type, scale.amplitude_unit, scale.distance_unit] for id, scale in SCALES.items()
        },
        "pages": dict.fromkeys(ROUTES),
    }


def breaks(part, released, present):
    """The entries of a part that were removed or changed. What was added breaks nothing, unless it is required."""
    keeps = {"names": _keeps_calls, "flags": _keeps_flag, "outputs": _keeps_columns}.get(part, lambda _, a, b: a == b)
    lost = [key for key, old in released.items() if key not in present or not keeps(key, old, present[key])]
    if part == "flags":
        commands = {key.split()[0] for key in released}
        lost += [key for key in present.keys() - released if key.split()[0] in commands and present[key]["required"]]
    return lost


def _keeps_calls(_, old, new):
    if old is None or new is None:
        return old is None
    by_name = {name: (kind, default) for name, kind, default in new}
    places = [[name for name, kind, _ in listed if kind.startswith("POSITIONAL")] for listed in (old, new)]
    added = by_name.keys() - {name for name, *_ in old}
    return (
        places[1][: len(places[0])] == places[0]
        and all(name in by_name and default in (None, by_name[name][1]) for name, _, default in old)
        and all(by_name[name][1] is not None or by_name[name][0].startswith("VAR") for name in added)
    )


def _keeps_flag(_, old, new):
    has_choices = not new["choices"] or (old["choices"] and set(old["choices"]) <= set(new["choices"]))
    return has_choices and new["required"] <= old["required"] and all(old[k] == new[k] for k in ("nargs", "default"))


def _keeps_columns(line, old, new):
    """A program may count a CSV's columns, so new ones come after the old. Only `settings` always stands last."""
    counted = [name for name in old if name != "settings"] if line.endswith("csv") else []
    return set(old) <= set(new) and new[: len(counted)] == counted


if __name__ == "__main__":
    for part, entries in describe().items():
        lines = (f"{json.dumps(key)}: {json.dumps(entries[key], ensure_ascii=False)}" for key in sorted(entries))
        Path(sys.argv[1], f"{part}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
