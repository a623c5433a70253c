"""``quakemag spectra``. The waveform code is imported only when it runs, so that other commands start without it."""

import argparse
import sys
from typing import TYPE_CHECKING

from quakemag.cli.measure import (
    add_origin_options,
    naming_answers,
    read_records,
    read_settings,
    size_of,
    with_answers,
    with_steps,
)
from quakemag.cli.output import add_format, print_frame, print_remarks
from quakemag.cli.parallel import add_jobs, executor_for, with_progress
from quakemag.cli.q import number_list
from quakemag.messages import InputError, Phrase

if TYPE_CHECKING:
    from quakemag.waveforms import Archive, MeasureSettings, NextStep

_MOST_UNFOLDED = 10


class SpectraCommand:
    working = Phrase("Making spectra", "正在计算振幅谱")
    more = Phrase(
        "--records lists all {count:,} records that were left out.",
        "可用 --records 列出被排除的全部 {count:,} 条记录。",
    )


def register(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = subparsers.add_parser("spectra", help="make S-wave spectra from seismograms, for q")
    add_origin_options(parser)
    group = parser.add_argument_group("the spectra (displacement in m·s, both horizontals, without the free surface)")
    group.add_argument(
        "--band", type=number_list("LO,HI"), metavar="LO,HI", help="in Hz; default: all that the records support, to 40"
    )
    group.add_argument("--lag-window", type=float, default=5.12, metavar="S", help="its length; default: 5.12")
    group.add_argument("--energy", type=float, default=90, metavar="PERCENT", help="in the S window; default: 90")
    parser.add_argument("--records", action="store_true", help="list each record, and why it was left out, instead")
    add_jobs(parser)
    add_format(parser)
    parser.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> None:
    from quakemag.reports.attenuation import records
    from quakemag.waveforms.folding import fold_messages
    from quakemag.waveforms.spectra import SpectraSettings, make_spectra_steps

    settings = SpectraSettings(
        band_hz=args.band, piece_s=args.lag_window, energy_share=args.energy / 100, matching=read_settings(args)
    )
    archive = read_records(args)
    with naming_answers(archive, args), executor_for(args.jobs, size_of(archive, settings.matching)) as executor:
        try:
            made = with_progress(
                make_spectra_steps(archive, settings, executor), SpectraCommand.working.text(args.lang)
            )
        except InputError as error:
            if error.field:
                raise
            raise InputError(with_steps(error.message, _next_steps(archive, settings.matching), args)) from None
    if args.records:
        print_frame(records.records_frame(made, args.lang), args.format)
    elif args.format == "csv":
        sys.stdout.writelines(records.spectra_csv(made))
    else:
        print_frame(records.spectra_frame(made, list(made.used), digits={"table": 4}.get(args.format)), args.format)
    sys.stdout.flush()
    left_out = [] if args.records else [records.describe_left_out(made, each) for each in made.left_out]
    named = fold_messages(left_out) if len(left_out) > _MOST_UNFOLDED else left_out
    if named and len(named) < len(made.left_out):
        named.append(SpectraCommand.more(count=len(made.left_out)))
    problems, notes = fold_messages(with_answers(archive, made.problems)), fold_messages(made.notes)
    print_remarks([], [*problems, *named, *notes, *records.count_records(made)], args.lang)


def _next_steps(archive: "Archive", settings: "MeasureSettings") -> list["NextStep"]:
    """What ``measure`` would advise about the same files, as far as that can help spectra."""
    from quakemag.waveforms import measure

    try:
        steps = measure(archive, settings=settings).next_steps
    except InputError:
        return []
    return [step for step in steps if not any(option in ("vertical", "accepted") for option, _ in step.changes)]
