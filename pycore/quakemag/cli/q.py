"""``quakemag q``."""

import argparse
import math
from collections.abc import Callable
from dataclasses import replace
from itertools import compress
from typing import Any

from quakemag.attenuation import (
    Inversion,
    InversionSettings,
    Rules,
    SourceSettings,
    Spectra,
    Spreading,
    fit_sources,
    invert,
    read_spectra,
)
from quakemag.attenuation.brune import METRES
from quakemag.attenuation.checks import compare_solvers
from quakemag.attenuation.genetic import MISFITS
from quakemag.attenuation.results import SOLVERS
from quakemag.attenuation.selection import parse_signal_to_noise
from quakemag.attenuation.spectra import GROUND_MOTIONS
from quakemag.cli.inputs import add_table_options, read_options, regions_option
from quakemag.cli.output import add_format, print_frame, print_json, print_remarks, records
from quakemag.frames import Frame
from quakemag.messages import InputError
from quakemag.network.settings import parse_names
from quakemag.numbers import normalise
from quakemag.regions import ALL
from quakemag.reports.attenuation.frames import FRAMES, solvers_frame
from quakemag.reports.attenuation.wording import Remarks, funnel
from quakemag.stations import select_stations
from quakemag.steps import finish


def register(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = subparsers.add_parser("q", help="invert S-wave amplitude spectra for Q(f)")
    add_table_options(parser)
    defaults = InversionSettings()

    def numbers(group: Any, option: str, names: str, default: Any, meaning: str, *, optional: bool = False) -> None:
        shown = ",".join(f"{value:g}" for value in (default if isinstance(default, tuple) else [default]))
        meaning += f"; default: {shown}" + ("; or none" if optional else "")
        group.add_argument(option, type=number_list(names, optional), default=default, metavar=names, help=meaning)

    model = parser.add_argument_group("the model")
    numbers(model, "--spreading", "b1,b2,b3", defaults.spreading.exponents, "the exponents of the three segments")
    numbers(model, "--hinges", "R1,R2", defaults.spreading.hinges_km, "where the segments meet, in km")
    numbers(model, "--vs", "V", defaults.vs_km_s, "the S-wave velocity in km/s")
    numbers(model, "--band", "LO,HI", defaults.band_hz, "the frequencies in Hz over which Q0 and eta are fitted")
    model.add_argument("--motion", choices=GROUND_MOTIONS, help="what the amplitudes measure; affects only the sources")
    model.add_argument("--regions", metavar="FILE|yunnan", help="GeoJSON polygons in which to place the epicentres")
    model.add_argument("--solver", choices=SOLVERS, default=defaults.solver, help="default: direct")
    model.add_argument("--misfit", choices=MISFITS, default=defaults.misfit, help="genetic; default: squares")
    model.add_argument("--seed", type=int, default=defaults.seed, metavar="N", help="genetic; default: 0")
    rules = parser.add_argument_group("selection")
    numbers(rules, "--magnitudes", "LO,HI", Rules.magnitude_range, "of the events", optional=True)
    numbers(rules, "--max-depth", "H", Rules.max_depth_km, "in km", optional=True)
    meaning = "signal to noise, as a ratio or in dB; default: 1.5 (the Yunnan study prints 1.5dB); or none"
    rules.add_argument("--min-snr", type=_ratio, default=Rules.min_signal_to_noise, metavar="RATIO", help=meaning)
    rules.add_argument(
        "--min-stations", type=int, default=Rules.min_stations, metavar="N", help="per event; default: 3"
    )
    rules.add_argument("--min-events", type=int, default=Rules.min_events, metavar="N", help="per station; default: 3")
    meaning = "leave out this spectrum; may be repeated"
    rules.add_argument("--without", nargs=2, action="append", default=[], metavar=("EVENT", "STATION"), help=meaning)
    sources = parser.add_argument_group(
        "Brune fits (amplitudes are in m·s, unless --amplitude-unit gives another length)"
    )
    numbers(sources, "--density", "RHO", SourceSettings.density_kg_m3, "at the source, in kg/m³")
    numbers(sources, "--radiation", "FACTOR", SourceSettings.radiation, "the S wave's mean radiation pattern")
    parser.add_argument("--table", choices=(*FRAMES, "brune", "solvers"), help="print only this table")
    add_format(parser)
    parser.set_defaults(run=_run)


def _ratio(text: str) -> float | None:
    try:
        return None if text.lower() == "none" else parse_signal_to_noise(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from error


def number_list(names: str, optional: bool = False) -> Callable[[str], object]:
    """An option's type: as many numbers as ``names``, with commas between."""

    def parse(text: str) -> object:
        if optional and text.lower() == "none":
            return None
        try:
            values = tuple(map(float, normalise(text).split(",")))
        except ValueError:
            values = ()
        if len(values) != len(names.split(",")) or not all(map(math.isfinite, values)):
            raise argparse.ArgumentTypeError(f"write {names} in numbers, not {text!r}")
        return values if len(values) > 1 else values[0]

    return parse


def _settings(args: argparse.Namespace) -> InversionSettings:
    regions = regions_option(args.regions)
    rules = Rules(
        magnitude_range=args.magnitudes,
        max_depth_km=args.max_depth,
        min_signal_to_noise=args.min_snr,
        min_stations=args.min_stations,
        min_events=args.min_events,
    )
    return InversionSettings(
        spreading=Spreading(args.spreading, args.hinges),
        vs_km_s=args.vs,
        band_hz=args.band,
        rules=rules,
        regions=regions,
        **{name: getattr(args, name) for name in ("solver", "misfit", "seed", "motion")},
    )


def _left_out(spectra: Spectra, args: argparse.Namespace) -> frozenset[tuple[str, str]]:
    """Return the event and station of each spectrum that --without or --leave-out names."""
    pairs, found = list(set(zip(spectra.event, spectra.station, strict=True))), set[tuple[str, str]]()
    for event, name in (*args.without, *((None, name) for name in parse_names(args.leave_out))):
        of_event = [pair for pair in pairs if event in (None, pair[0])]
        named = set(compress(of_event, select_stations((station for _, station in of_event), [name])))
        if not named:
            raise InputError(Remarks.no_such_spectrum(name=f"{event or ''} {name}".strip()))
        found |= named
    return frozenset(found)


def _run(args: argparse.Namespace) -> None:
    settings = _settings(args)
    unit = args.amplitude_unit and args.amplitude_unit.removesuffix("/s")
    source_settings = SourceSettings(
        density_kg_m3=args.density, radiation=args.radiation, unit=unit if unit in METRES else None
    )
    report = read_spectra(*args.files, options=read_options(args))
    print_remarks(report.problems, report.notes, args.lang)
    settings = replace(settings, rules=replace(settings.rules, left_out=_left_out(report.spectra, args)))
    inversion = invert(report.spectra, settings)
    print_remarks([], [*funnel(inversion, len(report.spectra)), *inversion.notes], args.lang)
    if args.table == "solvers":
        fits = {name: finish(compare_solvers(result, settings)) for name, result in inversion.regions.items()}
        print_frame(solvers_frame(fits), args.format)
    elif args.table == "brune":
        sources = fit_sources(inversion.overall, source_settings)
        print_remarks([], sources.notes, args.lang)
        frame = dict(sources.as_columns())
        if args.format == "table":
            frame = {name: values for name, values in frame.items() if not name.startswith("moment")}
        print_frame(frame, args.format)
    elif args.table:
        print_frame(FRAMES[args.table](inversion), args.format)
    elif not any(result.fit for result in inversion.regions.values()):
        raise InputError(Remarks.no_result)
    elif args.format == "json":
        print_json(_document(inversion, source_settings))
    else:
        frequencies = dict(FRAMES["frequencies"](inversion))
        if args.format == "table":
            print_frame(FRAMES["fit"](inversion), "table")
            print()
            # Three decimals would hide c.
            del frequencies["c_per_km"]
        print_frame(frequencies, args.format)


def _document(inversion: Inversion, source_settings: SourceSettings) -> dict[str, Any]:
    def by_region(frame: Frame) -> dict[str, list[dict[str, Any]]]:
        rows: dict[str, list[dict[str, Any]]] = {}
        for row in records(frame):
            rows.setdefault(row.pop("region"), []).append(row)
        return rows

    fits, frequencies, trials = (by_region(FRAMES[name](inversion)) for name in ("fit", "frequencies", "spreading"))
    regions = {}
    for name, (fit,) in fits.items():
        intervals = {f"{key}_interval": [fit.pop(f"{key}_low"), fit.pop(f"{key}_high")] for key in ("q0", "eta")}
        regions[name] = fit | intervals | {"frequencies": frequencies[name], "spreading_trials": trials[name]}
    sources = records(fit_sources(inversion.overall, source_settings).as_columns())
    return {"solver": inversion.settings.solver, **regions.pop(ALL), "regions": regions, "sources": sources}
