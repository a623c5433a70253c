"""``quakemag measure``. The waveform code is imported only when it runs, so that other commands start without it."""

import argparse
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from quakemag.cli.list_options import add_list_options
from quakemag.cli.next_steps import REMEDIES, StepPhrases, step_lines
from quakemag.cli.output import add_format, print_frame, print_remarks, print_wrapped
from quakemag.cli.parallel import add_jobs, executor_for, with_progress
from quakemag.messages import MOST_CAUSES, InputError, Message, Phrase, in_a_row
from quakemag.questions import GAIN, ReadOptions

if TYPE_CHECKING:
    from quakemag.waveforms import Archive, Measurements, MeasureSettings, NextStep

_MOST_NAMED = 200


class MeasureCommand:
    opening = Phrase("Reading", "正在读取")
    measuring = Phrase("Measuring", "正在量取")
    next_line = Phrase("{first}\n{second}", "{first}\n{second}")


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
    add_list_options(parser.add_argument_group("what a list of events or stations leaves open"))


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

    options = ReadOptions.of_answers(vars(args) | {GAIN: None}, dict(args.column))
    return with_progress(open_archive(args.files, options), MeasureCommand.opening.text(args.lang))


@contextmanager
def naming_answers(archive: "Archive", args: argparse.Namespace) -> Iterator[None]:
    """Add to an error the options that settle it: for an origin or a list that a file leaves open."""
    from quakemag.waveforms.next_steps import StepNeeded

    try:
        yield
    except InputError as error:
        if isinstance(error, StepNeeded) and error.steps and error.field == "origin":
            raise InputError(with_steps(error.message, error.steps, args)) from None
        if not archive.questions or error.field not in (None, "origin", "time"):
            raise
        question = archive.questions[0]
        is_asked = str(question.message) in str(error.message)
        message = error.message if is_asked else in_a_row(error.message, [question.message])
        raise InputError(message, field=question.topic) from None


def with_answers(archive: "Archive", problems: Iterable[Message]) -> list[Message]:
    """Return the problems, each question among them followed by the option that answers it."""
    options = {str(question.message): REMEDIES[question.topic] for question in archive.questions}
    return [
        StepPhrases.remedy(error=each, option=options[str(each)]) if str(each) in options else each for each in problems
    ]


def with_steps(message: Message, steps: Sequence["NextStep"], args: argparse.Namespace) -> Message:
    """Return an error's message with the next steps after it. One that has options to copy gets a line of its own."""
    message = in_a_row(message, [step.message for step in steps if not step.changes])
    for line in step_lines([step for step in steps if step.changes], has_origin=bool(args.origin)):
        message = MeasureCommand.next_line(first=message, second=line)
    return message


def size_of(archive: "Archive", settings: "MeasureSettings") -> int:
    """Channels times events, for ``executor_for``."""
    return len(archive.channels()) * len(settings.origins or (archive.catalogue.events if archive.catalogue else ()))


def _run(args: argparse.Namespace) -> None:
    from quakemag.reports.waveforms.wording import WaveformVerdicts, channel_notes, not_measured, verdicts
    from quakemag.waveforms import measure_steps
    from quakemag.waveforms.folding import fold_messages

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
    with naming_answers(archive, args), executor_for(args.jobs, size_of(archive, settings)) as executor:
        result = with_progress(
            measure_steps(archive, settings, executor=executor), MeasureCommand.measuring.text(args.lang)
        )
    problems = fold_messages(with_answers(archive, result.problems))
    if not result.rows:
        causes = [*fold_messages(not_measured(result.skipped))[:MOST_CAUSES], *problems]
        raise InputError(with_steps(in_a_row(WaveformVerdicts.nothing(), causes), result.next_steps, args))
    advised = [step.message for step in result.next_steps]
    notes = fold_messages(note for note in (*result.notes, *channel_notes(result)) if note not in advised)
    print_remarks([], [*problems, *not_measured(result.skipped, most=_MOST_NAMED), *notes], args.lang)
    if args.quakeml:
        from quakemag.exports.quakeml import measurements_to_quakeml

        args.quakeml.write_bytes(measurements_to_quakeml(result))
    _print_result(result, args)
    sys.stdout.flush()
    steps = step_lines(result.next_steps, has_origin=bool(args.origin))
    print_remarks([], steps if args.events else [*verdicts(result), *steps], args.lang)


def _print_result(result: "Measurements", args: argparse.Namespace) -> None:
    from quakemag.reports.waveforms.frames import events_frame, measurements_frame
    from quakemag.reports.waveforms.terminal import event_tables

    if args.events or args.format != "table":
        print_frame(events_frame(result) if args.events else measurements_frame(result, args.lang), args.format)
        return
    for heading, table in event_tables(result):
        print(heading.text(args.lang))
        print_wrapped(table, text_columns=("channel", "type"))
        print()
