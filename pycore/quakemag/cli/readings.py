"""``quakemag readings``."""

import argparse

import numpy as np

from quakemag.cli.inputs import add_magnitude_options, add_table_options, read_magnitudes
from quakemag.cli.output import add_format, print_sheet
from quakemag.exports.tables import readings_sheet
from quakemag.network.deviations import choose_type


def register(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = subparsers.add_parser("readings", help="list station magnitudes: one for each event, station and type")
    add_table_options(parser)
    add_magnitude_options(parser)
    add_format(parser)
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> None:
    magnitudes = read_magnitudes(args)
    sheet = readings_sheet(magnitudes)
    if args.type:
        wanted = np.asarray(sheet["type"]) == choose_type(magnitudes, args.type)
        sheet = {name: np.asarray(values)[wanted] for name, values in sheet.items()}
    print_sheet(sheet, args.format)
