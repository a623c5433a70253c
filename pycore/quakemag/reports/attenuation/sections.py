"""An inversion's tables, written out for reading, and its sections of the printable report."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from quakemag.attenuation.checks import SiteComparison, SpreadingTrial, vary_spreading
from quakemag.attenuation.fit import NO_FIT, QFit
from quakemag.attenuation.results import Inversion, InversionSettings, RegionResult, Solver, Statuses
from quakemag.charts import Chart
from quakemag.grouping import Floats, Names
from quakemag.messages import Message, Phrase, Text
from quakemag.numbers import write_number
from quakemag.reports.attenuation import charts
from quakemag.reports.attenuation.wording import AttenuationTerms, Remarks, Topics, region_label
from quakemag.reports.document import Grid, Section


class Heading:
    of_region = Phrase("{title}: {region}", "{title}：{region}")


def with_interval(value: float, interval: Sequence[float] | Floats, style: str) -> str:
    low, high = interval
    if math.isnan(low):
        return write_number(value, style)
    upper = "∞" if not high < 1e9 else write_number(high, style)
    dash = "\xa0…\xa0" if low < 0 else "\u2060–\u2060"  # Neither lets the line break.
    return f"{write_number(value, style)} ({write_number(low, style)}{dash}{upper})"


def describe_model(settings: InversionSettings) -> Message:
    solver: Text = getattr(AttenuationTerms, settings.solver)
    if settings.solver == "genetic":
        solver = Remarks.genetic(solver=solver, misfit=getattr(AttenuationTerms, settings.misfit), seed=settings.seed)
    (near, far), (low, high) = settings.spreading.hinges_km, settings.band_hz
    exponents = [write_number(exponent, "g") for exponent in settings.spreading.exponents]
    return Remarks.model(
        exponents=exponents, near=near, far=far, vs=settings.vs_km_s, low=low, high=high, solver=solver
    )


def fits_grid(inversion: Inversion) -> Grid:
    rows = []
    for name, result in inversion.regions.items():
        fit = result.fit or NO_FIT
        values = with_interval(fit.q0, fit.q0_interval, ".1f"), with_interval(fit.eta, fit.eta_interval, "z.3f")
        rows.append([region_label(name), *values, f"{len(result.events):,}", f"{len(result.stations):,}"])
    intervals = [AttenuationTerms.with_interval(name=name) for name in (AttenuationTerms.q0, "η")]
    return Grid([AttenuationTerms.region, *intervals, AttenuationTerms.events, AttenuationTerms.stations], rows)


def funnel_grid(inversion: Inversion) -> Grid:
    kept = inversion.selection.spectra
    rows = [*inversion.selection.excluded, (AttenuationTerms.kept(), len(kept), int(inversion.overall.counts.sum()))]
    headers = [AttenuationTerms.left_out, AttenuationTerms.spectra, AttenuationTerms.amplitudes]
    return Grid(headers, [[reason, f"{spectra:,}", f"{amplitudes:,}"] for reason, spectra, amplitudes in rows])


def frequencies_grid(result: RegionResult) -> Grid:
    columns = result.frequency_hz, result.counts, result.c_per_km, result.q, result.q_interval.T, result.status
    rows = [
        [
            f"{hz:.3g}",
            f"{n:,}",
            write_number(1000 * c, "z.2f"),
            with_interval(q, ends, ".0f"),
            getattr(Statuses, status),
        ]
        for hz, n, c, q, ends, status in zip(*columns, strict=True)
    ]
    return Grid(
        [
            AttenuationTerms.frequency,
            AttenuationTerms.amplitudes,
            AttenuationTerms.c,
            AttenuationTerms.with_interval(name="Q"),
            AttenuationTerms.status,
        ],
        rows,
    )


def _changes_grid(header: Text, fits: Sequence[tuple[Text, QFit | None]]) -> Grid:
    """Each fit against the first."""
    known = [(label, fit or NO_FIT) for label, fit in fits]
    rows = [
        [
            label,
            write_number(fit.q0, ".1f"),
            write_number(fit.eta, "z.3f"),
            write_number(fit.q0 / known[0][1].q0 - 1, "+z.1%") * bool(row),
        ]
        for row, (label, fit) in enumerate(known)
    ]
    return Grid([header, AttenuationTerms.q0, "η", AttenuationTerms.change], rows)


def spreading_grid(result: RegionResult, trials: Sequence[SpreadingTrial]) -> Grid:
    def label(trial: SpreadingTrial) -> Message:
        if trial.varied == "hinges":
            return AttenuationTerms.hinges(near=trial.spreading.hinges_km[0], far=trial.spreading.hinges_km[1])
        number = int(trial.varied[1])
        return AttenuationTerms.exponent(number=number, value=write_number(trial.spreading.exponents[number - 1], "zg"))

    return _changes_grid(
        AttenuationTerms.assumption, [(AttenuationTerms.as_set, result.fit), *((label(one), one.fit) for one in trials)]
    )


def describe_spreading(trials: Sequence[SpreadingTrial]) -> list[Message]:
    values = [trial.fit.q0 for trial in trials if trial.fit]
    return [Remarks.spreading(low=min(values), high=max(values))] if values else []


def solvers_grid(fits: Mapping[Solver, QFit | None]) -> Grid:
    return _changes_grid(
        AttenuationTerms.solver, [(getattr(AttenuationTerms, solver), fit) for solver, fit in fits.items()]
    )


def describe_sites(comparison: SiteComparison) -> Message:
    return Remarks.deviations(count=len(comparison.station), correlation=write_number(comparison.correlation, "z.2f"))


def _means_grid(headers: Sequence[Text], names: Names, lg_means: Floats) -> Grid:
    return Grid(headers, [[name, write_number(value, ".3g")] for name, value in zip(names, 10**lg_means, strict=True)])


def report_sections(
    inversion: Inversion,
    *,
    notes: Sequence[Text] = (),
    solvers: Mapping[str, Mapping[Solver, QFit | None]] | None = None,
    sites: SiteComparison | None = None,
) -> list[Section]:
    """``notes`` come first, such as the files' names. ``solvers`` are by region, from ``compare_solvers``."""
    summary = [*notes, describe_model(inversion.settings), fits_grid(inversion), *inversion.notes]
    sections = [
        Section(Topics.title, summary),
        Section(Topics.selection, [funnel_grid(inversion), *inversion.selection.notes]),
    ]
    for name, result in inversion.regions.items():
        trials = vary_spreading(result, inversion.settings)
        site_means, source_means = result.band_mean(result.lg_site), result.band_mean(result.lg_source)
        topics: dict[Phrase, list[Text | Grid | Chart | None]] = {
            Topics.q: [charts.q_chart(inversion, name), Remarks.intervals, frequencies_grid(result)],
            Topics.spreading: [*describe_spreading(trials), spreading_grid(result, trials)],
            Topics.solvers: [solvers_grid(solvers[name]), Remarks.solvers] if solvers and name in solvers else [],
            Topics.sites: [
                charts.sites_chart(result),
                Remarks.sites,
                charts.omitted(len(result.stations), charts.MOST_CURVES),
                _means_grid([AttenuationTerms.station, AttenuationTerms.amplification], result.stations, site_means),
            ],
            Topics.sources: [
                charts.sources_chart(result),
                Remarks.sources,
                charts.omitted(len(result.events), charts.MOST_CURVES),
                _means_grid([AttenuationTerms.event, AttenuationTerms.source], result.events, source_means),
            ],
            Topics.residuals: [
                charts.residuals_chart(result),
                Remarks.residuals,
                charts.omitted(len(result.spectra), charts.MOST_POINTS),
            ],
        }
        for topic, parts in topics.items():
            title = Heading.of_region(title=topic, region=region_label(name)) if len(inversion.regions) > 1 else topic
            if parts and not np.isnan(result.c_per_km).all():
                sections.append(Section(title, [part for part in parts if part]))
    if sites and len(sites.station):
        sections.append(Section(Topics.deviations, [charts.deviations_chart(sites), describe_sites(sites)]))
    return sections
