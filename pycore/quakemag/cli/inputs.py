"""The options of every command that reads files."""

import argparse
import shlex
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path

from quakemag import yunnan
from quakemag.cli.list_options import add_list_options
from quakemag.cli.output import print_remarks
from quakemag.messages import InputError, Message, Phrase, in_a_row
from quakemag.network import Choices, StationMagnitudes, station_magnitudes
from quakemag.network.choices import named_stations
from quakemag.network.components import COMBINATIONS
from quakemag.network.discrepancies import Discrepancy
from quakemag.network.known_offsets import bare_units, remedy
from quakemag.network.magnitudes import with_usual_scales
from quakemag.network.settings import parse_names, parse_scale
from quakemag.questions import GAIN, Question, ReadOptions
from quakemag.readers import Report, read
from quakemag.readers.geojson import read_regions
from quakemag.readings import Readings
from quakemag.regions import Regions
from quakemag.units import DISPLACEMENT_UNITS, DISTANCE_UNITS, VELOCITY_UNITS

_OF_FILE = {"amplitude_unit": "--unit-of", GAIN: "--gain-of"}


class InputAdvice:
    warning = Phrase("Warning: {text}", "警告：{text}")
    use = Phrase("If so, use {options}.", "如确是如此，请使用 {options}。")
    no_such_station = Phrase("There is no such station to leave out: {stations}.", "没有要剔除的台站：{stations}。")


def add_table_options(parser: argparse.ArgumentParser, *, files: str | int = "+") -> None:
    parser.add_argument("files", nargs=files, type=Path, metavar="FILE")
    group = parser.add_argument_group("what a file leaves open")
    add_list_options(group)
    group.add_argument("--amplitude-unit", choices=DISPLACEMENT_UNITS + VELOCITY_UNITS, help="overrides the file's")
    group.add_argument(
        "--wood-anderson-gain", "--gain", metavar="G", help="in wa-mm and wa-m amplitudes, such as 2800; default: 2080"
    )
    group.add_argument("--amplitude-span", choices=("zero-to-peak", "peak-to-peak"), help="for tables")
    group.add_argument("--distance-unit", choices=(*DISTANCE_UNITS, "m"))
    group = parser.add_argument_group("which readings count")
    group.add_argument("--ignore-weights", action="store_true", help="use the readings that the file sets aside too")
    group.add_argument("--leave-out", default="", metavar="A,B", help="stations, as STA, NET.STA or NET.STA.LOC.CHA")


def add_report_options(parser: argparse.ArgumentParser) -> None:
    """Add the options of a table, and those that give single reports a unit or a gain of their own."""
    add_table_options(parser)
    group = parser.add_argument_group("one file of several; * is a wildcard, and each may be repeated")
    for flag, value, example in (("--unit-of", "UNIT", "a.xml=wa-m"), ("--gain-of", "GAIN", "a.xml=2800")):
        group.add_argument(
            flag, action="append", default=[], type=_file_and_value, metavar=f"FILE={value}", help=f"such as {example}"
        )


def add_magnitude_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--type", help="the magnitude type, such as ML")
    parser.add_argument("--scale", metavar="ID", help="compute magnitudes by this scale; md for durations")
    parser.add_argument(
        "--coefficients", default="", metavar="A,B,C", help="of Md = a + b lg τ + c R, as --coefficients=-0.87,2,0.0035"
    )
    parser.add_argument("--gamma", default="", metavar="G", help="mb-lg's attenuation coefficient, per km")
    parser.add_argument(
        "--components", choices=COMBINATIONS, help="how north and east combine; default: as the scale says"
    )


def read_options(args: argparse.Namespace) -> ReadOptions:
    return ReadOptions.of_answers(vars(args), dict(args.column))


def read_report(args: argparse.Namespace) -> Report:
    """With the user's choices applied. Wherever the file disagrees with its own answers, that is said."""
    report = _read(args)
    # A question about amplitudes can wait for a command that needs them.
    with suppress(Question):
        _print_doubts(args, report.readings, station_magnitudes(report.readings).doubts)
    return report


def read_magnitudes(args: argparse.Namespace, *, every_type: bool = False) -> StationMagnitudes:
    """Read the files and give their station magnitudes, printing any problems, notes and warnings."""
    return read_report_and_magnitudes(args, every_type=every_type)[1]


def read_report_and_magnitudes(
    args: argparse.Namespace, *, every_type: bool = False
) -> tuple[Report, StationMagnitudes]:
    """As ``read_magnitudes``, with the report that they came from."""
    scale = parse_scale(args.scale or "", args.coefficients, args.gamma)
    report = _read(args)
    readings = report.readings
    magnitudes = station_magnitudes(readings, scale, combination=args.components, magnitude_type=args.type)
    if every_type and scale is None:
        magnitudes = with_usual_scales(magnitudes)
    doubted = [doubt.message for doubt in magnitudes.doubts]
    print_remarks(magnitudes.problems, [note for note in magnitudes.notes if note not in doubted], args.lang)
    _print_doubts(args, readings, magnitudes.doubts)
    return report, magnitudes


def advice(args: argparse.Namespace, readings: Readings, doubt: Discrepancy) -> list[Message]:
    """The options that would settle a doubt, if any would."""
    if doubt.slip is None:
        return []
    files = doubt.files or readings.files
    try:
        bare = read(*args.files, options=read_options(args), by_file=bare_units(files))
    except (InputError, OSError):  # A pipe can be read only once.
        return []
    answers = remedy(doubt.slip, doubt.offset, doubt.magnitude_type, readings, bare.readings, files)
    # Among several files, a table keeps the unit that it states unless it is named.
    has_tables = len(bare.sources) > 1 and any(source.layout for source in bare.sources)
    if set(files) == set(readings.files) and not has_tables and not _by_file(args):
        options = [f"--{name.replace('_', '-')} {value}" for name, value in answers.items()]
    else:
        names = _as_patterns(files, readings.files)
        options = [f"{_OF_FILE[key]} {shlex.quote(f'{name}={answers[key]}')}" for name in names for key in answers]
    return [InputAdvice.use(options=" ".join(options))] if options else []


def _as_patterns(meant: Sequence[str], files: Sequence[str]) -> Sequence[str]:
    """Return one pattern, by folder or ending, that selects just these files, or else their names."""
    first = Path(meant[0])
    for pattern in ("*", f"{first.parent.as_posix()}/*", f"*{first.suffix}") if len(meant) > 1 else ():
        if {name for name in files if fnmatchcase(name, pattern)} == set(meant):
            return [pattern]
    return meant


def _by_file(args: argparse.Namespace) -> dict[str, dict[str, str]]:
    by_file: dict[str, dict[str, str]] = {}
    for option, choices in (("amplitude_unit", args.unit_of), (GAIN, args.gain_of)):
        for name, value in choices:
            # A file that is given by its path is known by its name alone.
            by_file.setdefault(Path(name).name if Path(name) in args.files else name, {})[option] = value
    return by_file


def _read(args: argparse.Namespace) -> Report:
    report = read(*args.files, options=read_options(args), by_file=_by_file(args))
    print_remarks(report.problems, report.notes, args.lang)
    choices = Choices(ignore_weights=args.ignore_weights, stations_left_out=parse_names(args.leave_out))
    stations = report.readings.stations
    if absent := [name for name in choices.stations_left_out if not named_stations(stations, [name]).any()]:
        print_remarks([], [InputAdvice.no_such_station(stations=absent)], args.lang)
    return replace(report, readings=choices.apply(report.readings))


def _print_doubts(args: argparse.Namespace, readings: Readings, doubts: Sequence[Discrepancy]) -> None:
    warnings = [InputAdvice.warning(text=in_a_row(doubt.message, advice(args, readings, doubt))) for doubt in doubts]
    print_remarks([], warnings, args.lang)


def regions_option(text: str | None) -> Regions | None:
    """``yunnan``, or a GeoJSON file."""
    if not text:
        return None
    return yunnan.regions() if text == "yunnan" else read_regions(text)


def _file_and_value(text: str) -> tuple[str, str]:
    file, equals, value = text.rpartition("=")
    if not (equals and file.strip() and value.strip()):
        raise argparse.ArgumentTypeError(f"write FILE=VALUE, not {text!r}")
    return file.strip(), value.strip()
