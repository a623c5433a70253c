"""``quakemag check``."""

import argparse
from dataclasses import replace

from quakemag.cli.inputs import add_report_options, advice, read_report
from quakemag.cli.output import add_format, print_frame, print_remarks
from quakemag.network.check import check_report, disagreements
from quakemag.reports.deviations.frames import disagreements_frame
from quakemag.scales import get_scale


def register(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = subparsers.add_parser("check", help="find which scale reproduces a report's magnitudes")
    add_report_options(parser)
    parser.add_argument("--type", help="the magnitude type; by default the commonest")
    parser.add_argument("--disagreements", action="store_true", help="list the readings that do not match instead")
    parser.add_argument("--scale", metavar="ID", help="for --disagreements; by default the best match")
    add_format(parser)
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> None:
    readings = read_report(args).readings
    check = check_report(readings, args.type)
    match = replace(check.matches[0], scale=get_scale(args.scale)) if args.scale else check.matches[0]
    found = disagreements(readings, check.magnitude_type, match, () if args.scale else check.rules)
    remarks = [*check.notes, check.verdict]
    # A slip of orders of magnitude has had its warning and its advice already, if the type is stated.
    if (doubt := check.doubt) and (abs(doubt.offset) < 1 or not doubt.magnitude_type):
        remarks += advice(args, readings, doubt)
    if check.is_convincing and (explanation := found.explanation()):
        remarks += [*found.odd_networks(), explanation]
    print_remarks([], remarks, args.lang)
    frame = disagreements_frame(found, args.lang) if args.disagreements else check.as_columns()
    print_frame(frame, args.format)
