"""``quakemag q``."""

import argparse
import json
import math
from collections.abc import Callable
from typing import Any

from quakemag.attenuation import Inversion, InversionSettings, Rules, Spreading, invert, read_spectra
from quakemag.attenuation.checks import compare_solvers
from quakemag.attenuation.genetic import MISFITS
from quakemag.attenuation.results import ALL, SOLVERS
from quakemag.attenuation.sheets import SHEETS, solvers_sheet
from quakemag.attenuation.spectra import GROUND_MOTIONS
from quakemag.cli.inputs import add_table_options, read_options, regions_option
from quakemag.cli.output import add_format, print_remarks, print_sheet
from quakemag.exports.sheet import Sheet, rows_of
from quakemag.messages import InputError, Phrase
from quakemag.numbers import normalise
from quakemag.steps import finish


class SpectraFunnel:
    used = Phrase("Spectra: {read:,} read, {used:,} used.", "振幅谱：读入 {read:,} 条，使用 {used:,} 条。")
    excluded = Phrase(
        "  {spectra:,} spectra and {amplitudes:,} amplitudes left out: {reason}",
        "  排除 {spectra:,} 条振幅谱、{amplitudes:,} 个振幅：{reason}",
    )
    no_result = Phrase("No region has enough to fit Q(f).", "没有任何分区的数据足以拟合 Q(f)。")


def register(subparsers: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = subparsers.add_parser("q", help="invert S-wave amplitude spectra for Q(f)")
    add_table_options(parser)
    defaults = InversionSettings()

    def numbers(group: Any, option: str, names: str, default: Any, meaning: str, *, optional: bool = False) -> None:
        shown = ",".join(f"{value:g}" for value in (default if isinstance(default, tuple) else [default]))
        meaning += f"; default: {shown}" + "; or none" * optional
        group.add_argument(option, type=_numbers(names, optional), default=default, metavar=names, help=meaning)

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
    numbers(rules, "--min-snr", "RATIO", Rules.min_signal_to_noise, "signal to noise", optional=True)
    rules.add_argument(
        "--min-stations", type=int, default=Rules.min_stations, metavar="N", help="per event; default: 3"
    )
    rules.add_argument("--min-events", type=int, default=Rules.min_events, metavar="N", help="per station; default: 3")
    parser.add_argument("--table", choices=(*SHEETS, "solvers"), help="print only this table")
    add_format(parser)
    parser.set_defaults(run=_run)


def _numbers(names: str, optional: bool) -> Callable[[str], object]:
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


def _run(args: argparse.Namespace) -> None:
    settings = _settings(args)
    report = read_spectra(*args.files, options=read_options(args))
    print_remarks(report.problems, report.notes, args.lang)
    inversion = invert(report.spectra, settings)
    funnel = [
        SpectraFunnel.excluded(reason=reason, spectra=spectra, amplitudes=amplitudes)
        for reason, spectra, amplitudes in inversion.selection.excluded
        if spectra or amplitudes
    ]
    used = SpectraFunnel.used(read=len(report.spectra), used=len(inversion.selection.spectra))
    print_remarks([], [*inversion.selection.notes, used, *funnel, *inversion.notes], args.lang)
    if args.table == "solvers":
        fits = {name: finish(compare_solvers(result, settings)) for name, result in inversion.regions.items()}
        print_sheet(solvers_sheet(fits), args.format)
    elif args.table:
        print_sheet(SHEETS[args.table](inversion), args.format)
    elif not any(result.fit for result in inversion.regions.values()):
        raise InputError(SpectraFunnel.no_result)
    elif args.format == "json":
        print(json.dumps(_document(inversion), indent=2, ensure_ascii=False))
    else:
        frequencies = dict(SHEETS["frequencies"](inversion))
        if args.format == "table":
            print_sheet(SHEETS["fit"](inversion), "table")
            print()
            # Three decimals would hide c.
            del frequencies["c_per_km"]
        print_sheet(frequencies, args.format)


def _document(inversion: Inversion) -> dict[str, Any]:
    def records(sheet: Sheet) -> dict[str, list[dict[str, Any]]]:
        by_region: dict[str, list[dict[str, Any]]] = {}
        for region, *row in rows_of(sheet):
            by_region.setdefault(region, []).append(dict(zip(list(sheet)[1:], row, strict=True)))
        return by_region

    fits, frequencies, trials = (records(SHEETS[name](inversion)) for name in ("fit", "frequencies", "spreading"))
    regions = {}
    for name, (fit,) in fits.items():
        intervals = {f"{key}_interval": [fit.pop(f"{key}_low"), fit.pop(f"{key}_high")] for key in ("q0", "eta")}
        regions[name] = fit | intervals | {"frequencies": frequencies[name], "spreading_trials": trials[name]}
    return {"solver": inversion.settings.solver, **regions.pop(ALL), "regions": regions}
