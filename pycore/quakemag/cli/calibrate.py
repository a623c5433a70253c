"""``quakemag calibrate``, which finds corrections, and ``apply`` and ``export``, which use saved ones."""

import argparse
from pathlib import Path
from typing import Any

import numpy as np

from quakemag.calibration import (
    Calibration,
    Change,
    Corrected,
    Corrections,
    Curve,
    apply_corrections,
    calibrate,
    read_corrections,
    read_curve,
    write_corrections,
)
from quakemag.calibration.apply import apply_to_source
from quakemag.calibration.joint import Form, has_amplitudes
from quakemag.calibration.level import AVERAGE, describe_level
from quakemag.calibration.saved import curve_document, plain_number
from quakemag.charts.svg import to_svg
from quakemag.cli.deviations import add_settings, read_settings
from quakemag.cli.inputs import add_magnitude_options, add_report_options, read_magnitudes, read_report, regions_option
from quakemag.cli.output import add_format, print_frame, print_json, print_remarks, records
from quakemag.exports.common import changed_lines
from quakemag.exports.hypoinverse import CHANNELS, to_hypoinverse
from quakemag.exports.seisan import to_seisan
from quakemag.exports.seiscomp import LOCAL_TYPES, to_seiscomp
from quakemag.messages import InputError, Message, Phrase
from quakemag.network import Deviations, deviations
from quakemag.numbers import parse_number
from quakemag.readings import canonical_type
from quakemag.reports.calibration.change import change_sentences, frequency_chart, level_sentence
from quakemag.reports.calibration.frames import calibration_frame, corrected_events_frame, corrected_stations_frame
from quakemag.reports.calibration.sections import Words, verdict

_FEWEST_EVENTS = 10
"""For a curve to be solved for unasked."""
_PLOT: dict[str, Any] = {
    "type": Path,
    "metavar": "FILE",
    "help": "draw magnitude against frequency, before and after, as SVG",
}


class Commands:
    solved = Phrase(
        "The distance curve was solved for too, and the corrections hold only with it. "
        "For the magnitudes as they stand, use --solve none.",
        "量规函数已一并求解，校正值仅与其配合使用时有效。如需针对现有震级，请使用 --solve none。",
    )
    anchor_unused = Phrase("--anchor applies only to a curve that is solved for.", "--anchor 仅适用于求解的量规函数。")
    option = Phrase("{error} Use --{option}.", "{error}请使用 --{option}。")
    exists = Phrase(
        "{file} exists already. Choose another --out, or use --force.", "{file} 已存在。请另选 --out，或使用 --force。"
    )


def register(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = subparsers.add_parser(
        "calibrate", help="solve for station corrections and the distance curve, and test them"
    )
    add_report_options(parser)
    add_magnitude_options(parser)
    add_settings(parser)
    curve = parser.add_mutually_exclusive_group()
    curve.add_argument("--curve", type=Path, metavar="FILE", help="hold this table of km and logA0 fixed")
    curve.add_argument(
        "--solve",
        choices=("nodes", "parametric", "none"),
        help="the curve's form; default: nodes if there are ML amplitudes and no --scale, and otherwise none",
    )
    parser.add_argument("--anchor", metavar="KM,LOGA0", help="such as 100,-3; default: keep the average magnitude")
    parser.add_argument(
        "--curve-distance",
        choices=("hypocentral", "epicentral"),
        help="of a solved curve; SeisComP's ML and MLv use epicentral; default: that for MLv, otherwise hypocentral",
    )
    parser.add_argument(
        "--level",
        default=AVERAGE,
        metavar="average|zero-sum|STA,STA",
        help="keep the report's mean magnitude (the default), sum to zero, or hold these stations as the reference",
    )
    parser.add_argument("--plot", **_PLOT)
    parser.add_argument("--save", type=Path, metavar="FILE", help="write a corrections file, for apply and export")
    parser.add_argument("--save-method", choices=("joint", "mean-deviation"), default="joint", help="default: joint")
    add_format(parser)
    parser.set_defaults(run=_calibrate)

    saved = {"type": Path, "metavar": "CORRECTIONS", "help": "a corrections file, or a CSV from deviations"}
    parser = subparsers.add_parser("apply", help="correct a report's magnitudes with saved corrections")
    parser.add_argument("corrections", **saved)  # type: ignore[arg-type]
    add_report_options(parser)
    parser.add_argument("--type", help="the magnitude type; default: that of the corrections")
    parser.add_argument(
        "--scale", metavar="ID", help="compute magnitudes by this scale; default: as the corrections were"
    )
    parser.add_argument("--regions", metavar="yunnan|FILE", help="outlines, for corrections that carry none")
    parser.add_argument("--readings", action="store_true", help="list the station magnitudes instead of the events")
    parser.add_argument("--plot", **_PLOT)
    add_format(parser)
    parser.set_defaults(run=_apply)

    parser = subparsers.add_parser("export", help="write saved corrections for SeisComP, SEISAN or Hypoinverse")
    parser.add_argument("corrections", **saved)  # type: ignore[arg-type]
    parser.add_argument("--to", required=True, choices=("seiscomp", "seisan", "hypoinverse"))
    parser.add_argument("--out", type=Path, default=Path(), metavar="DIR", help="default: the current folder")
    parser.add_argument("--force", action="store_true", help="replace files that exist")
    parser.add_argument("--network", help="the code for stations that have none")
    parser.add_argument("--type", help="the magnitude type, if the corrections state none")
    parser.add_argument("--region", help="which region's corrections, for SEISAN and Hypoinverse")
    parser.add_argument("--as-type", choices=LOCAL_TYPES, help="write ML corrections for another of SeisComP's types")
    parser.add_argument(
        "--station-file",
        type=Path,
        metavar="FILE",
        help="your STATION0.HYP or Hypoinverse station file, to patch a copy of",
    )
    parser.add_argument(
        "--channels", default=CHANNELS, help="for Hypoinverse; default: those of the station file, or else %(default)s"
    )
    parser.set_defaults(run=_export)


def _calibrate(args: argparse.Namespace) -> None:
    settings, magnitudes = read_settings(args), read_magnitudes(args)
    result, readings = deviations(magnitudes, settings), magnitudes.readings
    curve, notes = _curve(args, result)
    anchor = None
    if args.anchor:
        if not isinstance(curve, str):
            raise InputError(Commands.anchor_unused)
        distance, _, level = args.anchor.partition(",")
        anchor = parse_number(distance, "--anchor"), parse_number(level, "--anchor")
    try:
        calibration = calibrate(
            result,
            readings,
            curve,
            anchor=anchor,
            combination=args.components,
            level=args.level,
            distance_kind=args.curve_distance,
        )
    except InputError as error:
        if error.field != "solve" or args.solve or anchor:
            raise
        calibration, notes = calibrate(result, level=args.level), [error.message]
    notes += [Commands.solved()] if calibration.solved and not args.solve else []
    if calibration.curve and calibration.curve.equation:
        notes.append(Words.equation(equation=calibration.curve.equation))
    left_out = [Words.left_out(count=count, reason=reason) for reason, count in result.excluded]
    print_remarks([], [*result.notes, *left_out, *notes, *calibration.notes, verdict(calibration)], args.lang)
    corrected = None
    if args.save or args.plot or calibration.enough_samples.any():
        corrections = Corrections.of(calibration if args.save_method == "joint" else result, level=args.level)
        corrected = apply_to_source(corrections, result)
        print_remarks([], [level_sentence(calibration.level, corrections.method)], args.lang)
        _show_change(corrected, args)
        if args.save:
            args.save.write_bytes(write_corrections(corrections))
    if args.format == "json":
        print_json(_document(calibration, corrected))
    else:
        print_frame(calibration_frame(calibration), args.format)


def _show_change(corrected: Corrected, args: argparse.Namespace) -> None:
    print_remarks([], change_sentences(corrected), args.lang)
    if args.plot:
        args.plot.write_text(to_svg(frequency_chart(corrected), args.lang), encoding="utf-8")


def _curve(args: argparse.Namespace, result: Deviations) -> tuple[Curve | Form | None, list[Message]]:
    if args.curve:
        return read_curve(args.curve)
    form = args.solve or (
        "nodes" if has_amplitudes(result) and len(result.events.n) >= _FEWEST_EVENTS and not args.scale else "none"
    )
    return None if form == "none" else form, []  # type: ignore[return-value]


def _document(calibration: Calibration, corrected: Corrected | None) -> dict[str, Any]:
    """With regions, a station's name is followed by a slash and the region."""
    table, scatter, curve = calibration.deviations.stations, calibration.scatter, calibration.curve
    names = table.station if calibration.deviations.settings.regions is None else table.station + "/" + table.region
    solved = ~np.isnan(calibration.correction)
    frame = {name: values for name, values in calibration_frame(calibration).items() if name != "settings"}
    return {
        "stations": dict(zip(names[solved], map(plain_number, calibration.correction[solved]), strict=True)),
        "disconnected": names[~solved].tolist(),
        "curve": curve and {"solved": calibration.solved, **curve_document(curve)},
        "scatter_before": scatter and scatter.before,
        "scatter_after": scatter and scatter.joint,
        "scatter_after_mean_deviation": scatter and scatter.mean_deviation,
        "table": records(frame),
        "settings": dict(Corrections.of(calibration, thin=True).settings),
        "level": describe_level(calibration.level),
        "change": _change_document(corrected.change if corrected else None),
        "change_from_printed": _change_document(corrected.change_from_printed if corrected else None),
    }


def _change_document(change: Change | None) -> dict[str, Any] | None:
    if change is None:
        return None
    (event, largest), frequency = change.largest, (values.tolist() for values in change.frequency())
    return {
        "events": len(change.event),
        "mean_shift": plain_number(change.mean_shift),
        "largest_change": plain_number(largest),
        "largest_change_event": event,
        "at_or_above": dict(zip(("magnitude", "before", "after"), frequency, strict=True)),
    }


def _apply(args: argparse.Namespace) -> None:
    corrections, notes = read_corrections(args.corrections)
    regions = regions_option(args.regions)
    corrected = apply_corrections(
        corrections, read_report(args).readings, scale=args.scale, magnitude_type=args.type, regions=regions
    )
    scatter = [Words.applied(before=pair[0], after=pair[1])] if (pair := corrected.scatter) else []
    print_remarks(
        corrected.before.magnitudes.problems, [*notes, *corrected.warnings, *corrected.notes, *scatter], args.lang
    )
    _show_change(corrected, args)
    print_frame((corrected_stations_frame if args.readings else corrected_events_frame)(corrected), args.format)


def _export(args: argparse.Namespace) -> None:
    corrections, notes = read_corrections(args.corrections)
    corrections = corrections.typed(canonical_type(args.type or ""))
    try:
        if args.to == "seiscomp":
            export = to_seiscomp(corrections, network=args.network, as_type=args.as_type)
        elif args.to == "seisan":
            export = to_seisan(corrections, region=args.region, station_file=args.station_file)
        else:
            export = to_hypoinverse(
                corrections,
                network=args.network,
                region=args.region,
                channels=args.channels,
                station_file=args.station_file,
            )
    except InputError as error:
        if error.field in ("network", "region", "type"):
            raise InputError(Commands.option(error=error.message, option=error.field)) from None
        raise
    paths = {args.out / name: content for name, content in export.files.items()}
    if not args.force and (existing := next((path for path in paths if path.exists()), None)):
        raise InputError(Commands.exists(file=existing))
    args.out.mkdir(parents=True, exist_ok=True)
    print_remarks([], [*notes, *export.notes], args.lang)
    print_remarks([], changed_lines(export.changes), args.lang)
    for path, content in paths.items():
        path.write_bytes(content)
        print(path)
