"""An inversion's charts."""

import itertools
from dataclasses import replace

import numpy as np

from quakemag.attenuation.brune import Sources
from quakemag.attenuation.checks import SiteComparison
from quakemag.attenuation.models import LG_E
from quakemag.attenuation.results import Inversion, RegionResult
from quakemag.attenuation.spectra import Spectra
from quakemag.charts import HIGH, INK, LOW, MUTED, PALETTE, Axis, Chart, Series
from quakemag.grouping import Codes, Floats, Names, group_mean, rank_in_group
from quakemag.messages import Message, Text
from quakemag.regions import ALL
from quakemag.reports.attenuation.wording import AttenuationTerms, Remarks, Topics, region_label, short_name

MOST_CURVES, MOST_POINTS = 150, 4000
_DISTANCE_BINS = 12
_BETWEEN = " · "


def q_chart(inversion: Inversion, region: str = ALL) -> Chart:
    """One region's Q at each frequency, with its fit and those of the others."""
    result, series = inversion.regions[region], []
    hz, q, fitted, (low, high) = result.frequency_hz, result.q, result.status == "fitted", result.q_interval
    colours = dict(zip(inversion.regions, itertools.cycle(PALETTE)))
    for name, other in list(inversion.regions.items())[: len(PALETTE)]:
        if name != region and other.fit:
            ends = other.frequency_hz[other.status == "fitted"][[0, -1]]
            look = {"label": region_label(name), "colour": colours[name], "size": 1.5, "dashed": True}
            series.append(Series("line", ends, other.fit.model.q(ends), **look))  # type: ignore[arg-type]
    top = 3 * np.fmax.reduce(q, initial=1)
    high = np.where(np.isnan(low), np.nan, np.fmin(high, top))
    series += [
        Series("segments", hz, high, hz, low, colour=MUTED, size=1, hover=False),
        Series("points", hz[~fitted], q[~fitted], colour=MUTED, size=6),
        Series("points", hz[fitted], q[fitted], colour=colours[region], size=8),
    ]
    if result.fit:
        ends = hz[fitted][[0, -1]]
        series.append(
            Series("line", ends, result.fit.model.q(ends), label=region_label(region), colour=colours[region])
        )
    return Chart(Topics.q, Axis(AttenuationTerms.frequency, log=True), Axis(AttenuationTerms.q, log=True), series)


def sites_chart(result: RegionResult, station: str | None = None) -> Chart:
    return _curves(
        Topics.sites, AttenuationTerms.amplification, result.frequency_hz, result.lg_site, result.stations, station
    )


def sources_chart(result: RegionResult, event: str | None = None, sources: Sources | None = None) -> Chart:
    """With ``sources``, the chosen event has its Brune curve."""
    hz = result.frequency_hz
    drawing = _curves(Topics.sources, AttenuationTerms.source, hz, result.lg_source, result.events, event)
    if sources is None or event not in sources.event:
        return drawing
    curve = 10 ** sources.lg_curve(sources.event.tolist().index(event), hz)
    fitted = Series("line", hz, curve, label=AttenuationTerms.brune, colour=INK, dashed=True, hover=False)
    return replace(drawing, series=[*drawing.series, fitted])


def _curves(title: Text, label: Text, hz: Floats, lg_values: Floats, names: Names, chosen: str | None) -> Chart:
    """All as one broken line, and the chosen one over it."""
    shown = sample(len(names), MOST_CURVES)
    values = np.vstack([10 ** lg_values[:, shown], np.full(len(shown), np.nan)]).T.ravel()
    x, tips = np.tile(np.append(hz, np.nan), len(shown)), np.repeat(names[shown], len(hz) + 1).tolist()
    others = AttenuationTerms.others if chosen else None
    series = [Series("line", x, values, label=others, names=tips, colour=MUTED, size=1, opacity=0.5)]
    if chosen:
        own = 10 ** lg_values[:, names == chosen][:, 0]
        series.append(Series("line", hz, own, label=short_name(chosen), names=[chosen] * len(hz), colour=HIGH, size=3))
    return Chart(title, Axis(AttenuationTerms.frequency, log=True), Axis(label, log=True), series, 280)


def residuals_chart(result: RegionResult) -> Chart:
    spectra, means = result.spectra, result.band_mean(result.residual)
    known = np.flatnonzero(~np.isnan(means))
    km, shown = spectra.hypocentral_km, known[sample(len(known), MOST_POINTS)]
    names = names_of(spectra.event[shown], spectra.station[shown])
    series = [
        Series(
            "points", km[shown], means[shown], label=AttenuationTerms.each_spectrum, names=names, size=5, opacity=0.5
        ),
        Series(
            "line", *binned(km[known], means[known]), label=AttenuationTerms.binned, colour=HIGH, size=2.5, hover=False
        ),
    ]
    return Chart(Topics.residuals, Axis(AttenuationTerms.distance), Axis(AttenuationTerms.residual), series, 280)


def decay_chart(result: RegionResult, column: int) -> Chart:
    """The amplitudes at one frequency, with all but the absorption taken out. Their slope is c."""
    spectra, km, lg_per_km = result.spectra, result.spectra.hypocentral_km, -LG_E * result.c_per_km[column]
    known = np.flatnonzero(~np.isnan(result.residual[column]))
    shown, ends = known[sample(len(known), MOST_POINTS)], np.array([0, km.max()])
    left = 10 ** (result.residual[column, shown] + lg_per_km * km[shown])
    names = names_of(spectra.event[shown], spectra.station[shown])
    series = [
        Series("points", km[shown], left, label=AttenuationTerms.each_spectrum, names=names, size=5, opacity=0.5),
        Series(
            "line", ends, 10 ** (lg_per_km * ends), label=AttenuationTerms.fitted, colour=HIGH, size=2.5, hover=False
        ),
    ]
    return Chart(Topics.decay, Axis(AttenuationTerms.distance), Axis(AttenuationTerms.remaining, log=True), series, 280)


def spectrum_chart(spectra: Spectra, row: int, result: RegionResult | None, noise: Floats | None = None) -> Chart:
    """One of ``spectra``, with its noise, and with what ``result`` makes of it if it was used."""
    hz, amplitude = spectra.frequency_hz, spectra.amplitude[row]
    if noise is None and spectra.signal_to_noise is not None:
        noise = amplitude / np.where(spectra.signal_to_noise[row] > 0, spectra.signal_to_noise[row], np.nan)
    model = np.full(len(hz), np.nan)
    if result:
        same = (result.spectra.event == spectra.event[row]) & (result.spectra.station == spectra.station[row])
        for own in np.flatnonzero(same)[:1]:
            model = result.spectra.amplitude[own] / 10 ** result.residual[:, own]
    used = ~np.isnan(model)
    series = [
        Series("line", hz, amplitude, label=AttenuationTerms.s_waves, colour=LOW, hover=False),
        Series("points", hz, amplitude, colours=np.where(used, LOW, MUTED).tolist(), size=7),
    ]
    if noise is not None:
        series.append(Series("line", hz, noise, label=AttenuationTerms.noise, colour=MUTED))
    if used.any():
        series.append(Series("line", hz, model, label=AttenuationTerms.modelled, colour=HIGH, dashed=True))
    return Chart(
        Topics.spectrum,
        Axis(AttenuationTerms.frequency, log=True),
        Axis(AttenuationTerms.amplitude, log=True),
        series,
        280,
    )


def binned(km: Floats, values: Floats) -> tuple[Floats, Floats]:
    """Mean distances and values, in bins of equal counts."""
    bins = (
        rank_in_group(np.zeros(len(km), dtype=np.intp), km) * min(_DISTANCE_BINS, len(km) // 4 + 1) // max(len(km), 1)
    )
    return group_mean(bins, km, _DISTANCE_BINS), group_mean(bins, values, _DISTANCE_BINS)


def names_of(event: Names, station: Names) -> list[str]:
    """Of the marks that stand for spectra. ``split_name`` undoes it."""
    return [f"{one}{_BETWEEN}{other}" for one, other in zip(event, station, strict=True)]


def split_name(name: str) -> tuple[str, str]:
    event, _, station = name.rpartition(_BETWEEN)
    return event, station


def deviations_chart(comparison: SiteComparison) -> Chart:
    ends = np.array([-1, 1]) * np.abs(comparison.lg_site).max(initial=0.1)
    names = comparison.station.tolist()
    series = [
        Series("line", ends, ends, label=AttenuationTerms.equal, colour=INK, size=1, dashed=True, hover=False),
        Series(
            "points", comparison.lg_site, comparison.mean_deviation, label=AttenuationTerms.station, names=names, size=9
        ),
    ]
    return Chart(Topics.deviations, Axis(AttenuationTerms.lg_site), Axis(AttenuationTerms.deviation), series)


def omitted(total: int, most: int) -> Message | None:
    """What to say under a chart that draws only a sample."""
    return Remarks.some_drawn(shown=most, total=total) if total > most else None


def sample(total: int, most: int) -> Codes:
    return np.linspace(0, total - 1, min(total, most)).round().astype(np.intp)
