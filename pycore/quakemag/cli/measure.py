"""``quakemag measure``. The waveform code is imported only when it runs, so that other commands start without it."""

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from quakemag.cli.output import add_format, print_frame, print_remarks
from quakemag.cli.parallel import add_jobs, executor_for, with_progress
from quakemag.messages import InputError, Phrase, in_a_row

if TYPE_CHECKING:
    from quakemag.waveforms import Archive, MeasureSettings

_MOST_NAMED = 200


class MeasureCommand:
    opening = Phrase("Reading", "正在读取")
    measuring = Phrase("Measuring", "正在量取")
    shift = Phrase("To shift it, use --shift-hours {hours}.", "如需平移，请使用 --shift-hours {hours}。")


def register(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = subparsers.add_parser("measure", help="read amplitudes and magnitudes off seismograms")
    add_origin_options(parser)
    group = parser.add_argument_group("what is read")
    group.add_argument(
        "--scale", action="append", default=[], metavar="ID", help="may be repeated; default: by distance and depth"
    )
    group.add_argument(
        "--province", default="", metavar="NAME", help="choose the scales of GB 17740-2017, with this province's ML"
    )
    group.add_argument("--vertical", action="store_true", help="read ML on the vertical component")
    group.add_argument("--min-snr", type=float, metavar="RATIO", help="below which a reading is flagged; default: 2")
    group.add_argument("--wood-anderson-gain", type=float, metavar="G", help="such as 2800; default: the scale's own")
    group.add_argument("--wood-anderson-damping", type=float, metavar="H", help="such as 0.8; default: the scale's own")
    parser.add_argument("--events", action="store_true", help="list the event magnitudes instead")
    parser.add_argument("--quakeml", type=Path, metavar="FILE", help="also write the result as QuakeML")
    add_jobs(parser)
    add_format(parser)
    parser.set_defaults(run=_run)


def add_origin_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="+", type=Path, metavar="FILE", help="records, responses, stations, events; or folders"
    )
    group = parser.add_argument_group("origins and responses")
    group.add_argument(
        "--origin",
        action="append",
        default=[],
        metavar="TIME,LAT,LON,DEPTH",
        help="in place of those in the files; TIME is UTC unless it states an offset, DEPTH is km; may be repeated",
    )
    group.add_argument("--shift-hours", type=float, metavar="H", help="added to origins and picks: -8 for Beijing time")
    group.add_argument("--crust", type=float, metavar="KM", help="its thickness, for travel times; default: 35")
    group.add_argument("--ignore-picks", action="store_true", help="predict P and S even where they were picked")
    group.add_argument(
        "--sensitivity",
        action="append",
        default=[],
        metavar="[CHANNELS=]COUNTS[,UNIT]",
        help="counts per m/s, or per UNIT, where there is no response or for a pattern of channels; may be repeated",
    )
    for option, metavar, meaning in (
        ("--sample-unit", "[CHANNELS=]UNIT", "the samples are ground motion in g, m/s2, cm/s, nm and so on, or counts"),
        ("--rename", "OLD=NEW", "give channels the names of their responses, as in 'EH?=HH?'"),
        ("--accept", "[CHANNELS=]FLAG", "let readings with this quality flag count"),
    ):
        group.add_argument(option, action="append", default=[], metavar=metavar, help=f"{meaning}; may be repeated")


def read_settings(args: argparse.Namespace, **more: Any) -> "MeasureSettings":
    """From the options of ``add_origin_options``, and any other fields."""
    from quakemag.waveforms import MeasureSettings, parse_origin

    given = {"shift_h": args.shift_hours, "crust_km": args.crust, **more}
    return MeasureSettings(
        origins=tuple(map(parse_origin, args.origin)),
        use_picks=not args.ignore_picks,
        sensitivities=args.sensitivity,
        sample_units=args.sample_unit,
        renames=args.rename,
        accepted=args.accept,
        **{name: value for name, value in given.items() if value is not None},
    )


def read_records(args: argparse.Namespace) -> "Archive":
    from quakemag.waveforms import open_archive

    return with_progress(open_archive(args.files), MeasureCommand.opening.text(args.lang))


def size_of(archive: "Archive", settings: "MeasureSettings") -> int:
    """Channels times events, for ``executor_for``."""
    return len(archive.channels()) * len(settings.origins or (archive.catalogue.events if archive.catalogue else ()))


def _run(args: argparse.Namespace) -> None:
    from quakemag.reports.waveforms.frames import events_frame, measurements_frame
    from quakemag.reports.waveforms.wording import WaveformVerdicts, not_measured, verdicts
    from quakemag.waveforms import measure_steps

    settings = read_settings(
        args,
        scales=args.scale,
        province=args.province,
        vertical=args.vertical,
        min_snr=args.min_snr,
        wood_anderson_gain=args.wood_anderson_gain,
        wood_anderson_damping=args.wood_anderson_damping,
    )
    archive = read_records(args)
    with executor_for(args.jobs, size_of(archive, settings)) as executor:
        result = with_progress(
            measure_steps(archive, settings, executor=executor), MeasureCommand.measuring.text(args.lang)
        )
    if not result.rows:
        raise InputError(
            in_a_row(WaveformVerdicts.nothing(), [*not_measured(result.skipped)[:3], *result.problems[:3]])
        )
    remarks = [*result.problems, *not_measured(result.skipped, most=_MOST_NAMED), *result.notes]
    if result.offered_shift_h is not None:
        remarks.append(MeasureCommand.shift(hours=f"{result.offered_shift_h:g}"))
    print_remarks([], remarks, args.lang)
    if args.quakeml:
        from quakemag.exports.quakeml import measurements_to_quakeml

        args.quakeml.write_bytes(measurements_to_quakeml(result))
    frame = events_frame(result) if args.events else measurements_frame(result, args.lang, brief=args.format == "table")
    print_frame(frame, args.format)
    if not args.events:
        sys.stdout.flush()
        print_remarks([], verdicts(result), args.lang)
