"""``quakemag deviations``."""

import argparse

from quakemag.cli.inputs import add_magnitude_options, add_table_options, read_magnitudes
from quakemag.cli.output import add_format, print_remarks, print_sheet
from quakemag.exports.tables import events_sheet, stations_sheet
from quakemag.messages import Phrase
from quakemag.network import Settings, deviations


class Funnel:
    used = Phrase("Station magnitudes: {read:,} read, {used:,} used.", "单台震级：读入 {read:,} 个，使用 {used:,} 个。")
    excluded = Phrase("  {count:,} left out: {reason}", "  排除 {count:,} 个：{reason}")


def register(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = subparsers.add_parser("deviations", help="give each station's mean deviation and correction")
    add_table_options(parser)
    add_magnitude_options(parser)
    parser.add_argument(
        "--min-stations", type=int, default=Settings.min_stations, metavar="N", help="for an event to count"
    )
    parser.add_argument("--min-samples", type=int, default=Settings.min_samples, metavar="N", help="for enough_samples")
    parser.add_argument("--events", action="store_true", help="list the event magnitudes instead")
    add_format(parser)
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> None:
    settings = Settings(magnitude_type=args.type, min_stations=args.min_stations, min_samples=args.min_samples)
    result = deviations(read_magnitudes(args), settings)
    funnel = [Funnel.excluded(count=count, reason=reason) for reason, count in result.excluded]
    print_remarks(
        [], [*result.notes, Funnel.used(read=len(result.magnitudes), used=len(result.used)), *funnel], args.lang
    )
    print_sheet(events_sheet(result) if args.events else stations_sheet(result), args.format)
