"""``quakemag readings``."""

import argparse

import numpy as np

from quakemag.cli.inputs import add_magnitude_options, add_report_options, read_magnitudes
from quakemag.cli.output import add_format, print_frame, print_remarks
from quakemag.messages import Phrase
from quakemag.network.computing import Blanks
from quakemag.network.deviations import choose_type
from quakemag.readings import SetAside
from quakemag.reports.deviations.frames import channels_frame, readings_frame


class ReadingsCommand:
    all_blank = Phrase(
        "These readings have amplitudes but no magnitudes. --scale computes them.",
        "这些读数只有振幅而没有震级。可用 --scale 计算。",
    )
    no_value = Phrase(
        "Not listed, since they have an amplitude but no magnitude: {count:,}. --scale computes one.",
        "有 {count:,} 个读数只有振幅而没有震级，未予列出。可用 --scale 计算其震级。",
    )


def register(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = subparsers.add_parser("readings", help="list station magnitudes: one for each event, station and type")
    add_report_options(parser)
    add_magnitude_options(parser)
    parser.add_argument("--channels", action="store_true", help="list each reading instead, as the file gives it")
    add_format(parser)
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> None:
    magnitudes = read_magnitudes(args, every_type=not args.type and not args.channels)
    frame = (channels_frame if args.channels else readings_frame)(magnitudes, args.lang)
    wanted = np.ones(len(frame["type"]), dtype=bool)
    if args.type:
        wanted = np.asarray(frame["type"]) == choose_type(magnitudes, args.type)
    if not args.channels and magnitudes.computed_by is None:
        unscaled = wanted & ~magnitudes.has_value & (magnitudes.rows.set_aside == SetAside.NO)
        unscaled &= np.array([why == Blanks.no_scale for why in magnitudes.why_blank], dtype=bool)
        if 0 < unscaled.sum() < wanted.sum():
            print_remarks([], [ReadingsCommand.no_value(count=int(unscaled.sum()))], args.lang)
            wanted &= ~unscaled
        elif unscaled.any():
            print_remarks([], [ReadingsCommand.all_blank()], args.lang)
    print_frame({name: np.asarray(values)[wanted] for name, values in frame.items()}, args.format)
