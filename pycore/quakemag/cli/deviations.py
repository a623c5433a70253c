"""``quakemag deviations``."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

from quakemag.cli.inputs import add_magnitude_options, add_report_options, read_report_and_magnitudes, regions_option
from quakemag.cli.output import add_format, print_frame, print_remarks
from quakemag.network import Settings, deviations, yunnan_settings
from quakemag.network.averages import AVERAGES
from quakemag.network.check import check_report, checkable_types
from quakemag.network.settings import SPANS, parse_day, parse_names, parse_span
from quakemag.reports.deviations.frames import deviations_workbook, events_frame, stations_frame
from quakemag.reports.deviations.printed import deviation_report
from quakemag.reports.deviations.wording import funnel


def register(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = subparsers.add_parser("deviations", help="give each station's mean deviation and correction")
    add_report_options(parser)
    add_magnitude_options(parser)
    add_settings(parser)
    parser.add_argument("--events", action="store_true", help="list the event magnitudes instead")
    parser.add_argument("--xlsx", type=Path, metavar="FILE", help="also write every table to a workbook")
    parser.add_argument("--report", type=Path, metavar="FILE", help="also write a printable HTML report")
    add_format(parser)
    parser.set_defaults(run=_run)


def add_settings(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("method and filters")
    group.add_argument("--preset", choices=["yunnan"], help="the study's settings, which other options override")
    group.add_argument("--min-stations", type=int, metavar="N", help=f"for an event to count ({Settings.min_stations})")
    group.add_argument("--min-samples", type=int, metavar="N", help=f"for enough_samples ({Settings.min_samples})")
    group.add_argument("--average", choices=AVERAGES, help="how an event's magnitude is formed (mean)")
    group.add_argument("--regions", metavar="yunnan|column|none|FILE", help="group by epicentre; FILE is GeoJSON")
    for name in ("networks", "stations"):
        group.add_argument(f"--{name}", metavar="A,B", help="keep only these")
    for name in SPANS:
        group.add_argument(f"--{name.replace('_', '-')}", metavar="LO,HI", help="either end may be left empty")
    for name in ("--first-day", "--last-day"):
        group.add_argument(name, metavar="YYYY-MM-DD")
    group.add_argument("--outlier-limit", type=float, metavar="M", help="from the event's median (1.0)")
    group.add_argument("--drop-outliers", action="store_true", default=None)


def read_settings(args: argparse.Namespace) -> Settings:
    plain = ("min_stations", "min_samples", "average", "outlier_limit", "drop_outliers")
    given = {name: value for name, value in vars(args).items() if value is not None}
    changes: dict[str, Any] = {name: given[name] for name in plain if name in given}
    changes |= {name: parse_names(given[name]) for name in ("networks", "stations") if name in given}
    changes |= {name: parse_day(given[name], name) for name in ("first_day", "last_day") if name in given}
    for name in given.keys() & SPANS:
        low, _, high = given[name].partition(",")
        changes[name] = parse_span(low, high, name)
    if args.type:
        changes["magnitude_type"] = args.type
    if args.regions == "column":
        changes["regions"] = "column"
    elif args.regions:
        changes["regions"] = None if args.regions == "none" else regions_option(args.regions)
    return replace(yunnan_settings() if args.preset else Settings(), **changes)


def _run(args: argparse.Namespace) -> None:
    settings = read_settings(args)
    report, magnitudes = read_report_and_magnitudes(args)
    result = deviations(magnitudes, settings)
    print_remarks([], [*result.notes, *funnel(result)], args.lang)
    if args.xlsx:
        from quakemag.exports.xlsx import to_xlsx

        args.xlsx.write_bytes(to_xlsx(deviations_workbook(result, args.lang, report.notes)))
    if args.report:
        checkable = result.magnitude_type in checkable_types(magnitudes.readings)
        check = check_report(magnitudes.readings, result.magnitude_type) if checkable else None
        args.report.write_bytes(deviation_report(result, check=check, notes=report.notes, language=args.lang))
    print_frame(events_frame(result) if args.events else stations_frame(result), args.format)
