"""From spectra to Q(f), sites and sources, by the method of Atkinson & Mereu (1992)."""

from collections import Counter
from dataclasses import replace

import numpy as np

from quakemag.attenuation.direct import NormalEquations, Solution, System, solve_direct
from quakemag.attenuation.fit import fit_q, half_width, leave_events_out
from quakemag.attenuation.genetic import solve_genetic
from quakemag.attenuation.models import LG_E
from quakemag.attenuation.results import Inversion, InversionSettings, RegionResult, Statuses
from quakemag.attenuation.robust import solve_robust
from quakemag.attenuation.selection import select
from quakemag.attenuation.spectra import GROUND_MOTIONS, Spectra
from quakemag.grouping import Codes, Floats, Mask, Names
from quakemag.messages import InputError, Message, Phrase
from quakemag.options import as_instance
from quakemag.regions import ALL, OUTSIDE
from quakemag.steps import Steps, finish, portion

_LEAST_SPREAD_KM = 1.0
"""The rms of the distances that sources and sites leave unexplained, below which c is not resolved."""
_MOST_MATRIX_CELLS = 30_000_000
_NEAR_END = 1.4
"""Frequencies that come within this factor of an end of the band cover it."""


class Inverting:
    no_fit = Phrase(
        "Q<sub>0</sub> and η need at least two usable frequencies in {low:g}–{high:g} Hz. {reasons}.",
        "拟合 Q<sub>0</sub> 和 η 需要 {low:g}–{high:g} Hz 内至少有两个可用的频率。{reasons}。",
    )
    reason = Phrase("{status} ({count})", "{status}（{count} 个）")
    left_out = Phrase("Frequencies left out of the fit: {reasons}.", "未参与拟合的频率：{reasons}。")
    in_region = Phrase("Region {region}: {message}", "分区 {region}：{message}")
    too_few = Phrase(
        "Regions that fall short of the minimum counts on their own: {regions}.",
        "单独计算时达不到最少台站数或事件数的分区：{regions}。",
    )
    narrow = Phrase(
        "Of the band of {low:g}–{high:g} Hz, the spectra cover only {first:.3g}–{last:.3g} Hz.",
        "振幅谱只覆盖 {low:g}–{high:g} Hz 频带中的 {first:.3g}–{last:.3g} Hz。",
    )
    no_interval = Phrase("Too few events resolve c to give intervals.", "能够约束 c 的事件太少，无法给出置信区间。")
    separate = Phrase(
        "The stations fall into {count} groups that share no events. Sites can be compared only within a group.",
        "台站分为 {count} 组，各组之间没有共同的事件。场地响应只能在组内比较。",
    )
    unsettled = Phrase(
        "The genetic solver was still improving when it stopped. Compare it with the direct one.",
        "遗传算法停止时仍未收敛，请与直接解法对比。",
    )
    no_coordinates = Phrase(
        "The file gives no epicentres, so events cannot be placed in regions.",
        "文件未给出震中位置，无法按分区划分事件。",
    )
    no_region = Phrase(
        "Spectra in no region, which count only towards the whole: {count:,}.",
        "不属于任何分区、只计入总体的振幅谱：{count:,} 条。",
    )
    too_large = Phrase(
        "{stations:,} stations at {frequencies} frequencies are too many to solve together. Split the file by region.",
        "{stations:,} 个台站、{frequencies} 个频率，规模过大，无法一并求解。请按分区拆分文件。",
    )


def invert(spectra: Spectra, settings: InversionSettings | None = None) -> Inversion:
    """Invert S-wave spectra for Q(f), site responses and source spectra, all together and by region.

    Parameters
    ----------
    spectra : Spectra
        Such as ``read_spectra(file).spectra``.
    settings : InversionSettings, optional
        The spreading, band, selection and solver.

    Returns
    -------
    Inversion
        If the rules leave no spectrum, ``InputError`` is raised instead.

    Examples
    --------
    These simulated spectra have Q0 = 102.6 in region 2:

    >>> from quakemag.attenuation import read_spectra
    >>> from quakemag.attenuation.examples import simulated_spectra_csv
    >>> inversion = invert(read_spectra(("simulated.csv", simulated_spectra_csv())).spectra)
    >>> low, high = inversion.regions["2"].fit.q0_interval
    >>> low < 102.6 < high
    True
    """
    return finish(invert_steps(spectra, settings))


def invert_steps(spectra: Spectra, settings: InversionSettings | None = None) -> Steps[Inversion]:
    """Run ``invert`` in steps, for a program that shows progress.

    Parameters
    ----------
    spectra, settings
        As for ``invert``.

    Returns
    -------
    generator
        It yields the share of the work done, from 0 to 1, and returns the ``Inversion``.
    """
    settings = InversionSettings() if settings is None else as_instance(settings, InversionSettings, "settings")
    spectra, notes = as_instance(spectra, Spectra, "spectra"), list[Message]()
    if settings.regions and (spectra.latitude is None or spectra.longitude is None):
        notes.append(Inverting.no_coordinates())
    elif settings.regions:
        spectra = replace(spectra, region=settings.regions.locate(spectra.latitude, spectra.longitude))  # type: ignore[arg-type]
    selection = select(spectra, settings.rules)
    kept = selection.spectra
    names = [] if kept.region is None else sorted(set(kept.region) - {"", OUTSIDE, ALL})
    if names and (count := len(kept) - sum(int((kept.region == name).sum()) for name in names)):
        notes.append(Inverting.no_region(count=count))
    share = 0.6 if names else 1
    results = {ALL: (yield from portion(invert_region(kept, settings, notes), 0, share))}
    (low, high), hz = settings.band_hz, kept.frequency_hz[results[ALL].in_band & (results[ALL].counts > 0)]
    if results[ALL].fit and (hz[-1] * _NEAR_END < high or hz[0] / _NEAR_END > low > 0):
        notes.append(Inverting.narrow(first=hz[0], last=hz[-1], low=low, high=high))
    too_few = []
    for index, name in enumerate(names):
        try:
            own, remarks = select(kept.take(kept.region == name), settings.rules).spectra, list[Message]()
        except InputError:
            too_few.append(name)
            continue
        start, end = (share + (1 - share) * done / len(names) for done in (index, index + 1))
        results[name] = yield from portion(invert_region(own, settings, remarks), start, end)
        notes += [Inverting.in_region(region=name, message=remark) for remark in remarks]
    if too_few:
        notes.append(Inverting.too_few(regions=too_few))
    return Inversion(settings, selection, results, notes)


def invert_region(
    spectra: Spectra, settings: InversionSettings, notes: list[Message], *, intervals: bool = True
) -> Steps[RegionResult]:
    system, frequency_hz = System.of(spectra, settings.spreading), spectra.frequency_hz
    if len(system.stations) ** 2 * len(frequency_hz) > _MOST_MATRIX_CELLS:
        raise InputError(Inverting.too_large(stations=len(system.stations), frequencies=len(frequency_hz)))
    low, high = settings.band_hz
    in_band = (frequency_hz >= low * (1 - 1e-9)) & (frequency_hz <= high * (1 + 1e-9))
    status, group = _resolution(system)
    resolved = status == "fitted"
    if (groups := len(set(_link_stations(system, system.weight.sum(axis=0) > 0)))) > 1 and resolved.any():
        notes.append(Inverting.separate(count=groups))

    solving = 0.05 if settings.solver == "direct" else 0.7
    solution, scatter = yield from portion(_solve(system, settings, notes), 0, solving if intervals else 1)
    changes = None
    if intervals:
        changes = yield from portion(leave_events_out(system.with_level(scatter)), solving, 1)
    c_per_km = np.where(resolved, solution.c_per_km, np.nan)
    status[resolved & ~in_band] = "outside_band"
    status[c_per_km <= 0] = "not_positive"
    fit = fit_q(frequency_hz, c_per_km, status == "fitted", settings.vs_km_s, changes)

    counts = Counter(np.where(in_band, status, "outside_band").tolist())
    reasons = {name: Inverting.reason(status=getattr(Statuses, name), count=count) for name, count in counts.items()}
    if fit is None:
        notes.append(Inverting.no_fit(low=low, high=high, reasons=list(reasons.values())))
    elif faults := [reason for name, reason in reasons.items() if name not in ("fitted", "outside_band")]:
        notes.append(Inverting.left_out(reasons=faults))
    if fit and intervals and np.isnan(fit.q0_interval[0]):
        notes.append(Inverting.no_interval())

    recorded = system.station_sums(np.ones(1)) > 0
    lg_site = _level_sites(solution.lg_site, group, recorded)
    sources = system.event_means(system.level - lg_site[:, system.station] - c_per_km[:, None] * system.path)
    order = GROUND_MOTIONS.index(settings.motion or spectra.motion)
    sources -= order * np.log10(2 * np.pi * frequency_hz)[:, None]
    return RegionResult(
        spectra=spectra,
        vs_km_s=settings.vs_km_s,
        fit=fit,
        status=status,
        c_per_km=c_per_km,
        c_half_width=np.where(resolved, np.nan if changes is None else half_width(changes), np.nan),
        stations=system.stations,
        lg_site=np.where(recorded & resolved[:, None], lg_site, np.nan),
        events=system.events,
        lg_source=np.where(system.event_means(np.ones(1)) > 0, sources, np.nan),
        residual=np.where((system.weight > 0) & resolved[:, None], system.misfit(c_per_km, lg_site), np.nan),
        in_band=in_band,
    )


def _solve(system: System, settings: InversionSettings, notes: list[Message]) -> Steps[tuple[Solution, Floats]]:
    """The solution, and the residuals from which its intervals are found."""
    if settings.solver == "robust":
        return (yield from solve_robust(system))
    if settings.solver == "genetic":
        solution, settled = yield from solve_genetic(system, misfit=settings.misfit, seed=settings.seed)
        if not settled.all():
            notes.append(Inverting.unsettled())
    else:
        solution = solve_direct(system)
    return solution, system.misfit(solution.c_per_km, solution.lg_site)


def _resolution(system: System) -> tuple[Names, Codes]:
    """By frequency: ``fitted`` or why c is not resolved, and each station's group."""
    pattern, first = system.patterns
    group = np.array([_link_stations(system, system.weight[index] > 0) for index in first])[pattern]
    # c shows only in closed loops of events and stations, of which a graph has edges − nodes + groups.
    pair = system.event.astype(np.int64) * len(system.stations) + system.station
    edges = np.array([len(np.unique(pair[system.weight[index] > 0])) for index in first])[pattern]
    groups = (group == np.arange(len(system.stations))).sum(axis=1)
    loops = edges - (system.event_means(np.ones(1)) > 0).sum(axis=1) - len(system.stations) + groups
    spread = NormalEquations.of(system).solve()[1]
    status = np.full(len(pattern), "fitted", dtype=object)
    status[spread < system.weight.sum(axis=1) * (LG_E * _LEAST_SPREAD_KM) ** 2] = "no_distance_spread"
    status[loops < 1] = "no_shared_events"
    return status, group


def _link_stations(system: System, rows: Mask) -> Codes:
    """For each station, the first of the stations to which a chain of shared events leads."""
    event, station, group = system.event[rows], system.station[rows], np.arange(len(system.stations))
    while True:
        of_event, linked = np.full(len(system.events), len(group)), group.copy()
        np.minimum.at(of_event, event, group[station])
        np.minimum.at(linked, station, of_event[event])
        if (linked == group).all():
            return group
        group = linked[linked]


def _level_sites(lg_site: Floats, group: Codes, recorded: Mask) -> Floats:
    """With a mean of 0 in each group of linked stations."""
    cell = (np.arange(len(group))[:, None] * group.shape[1] + group).ravel()
    means = np.bincount(cell, (lg_site * recorded).ravel()) / np.maximum(np.bincount(cell), 1)
    return np.asarray(lg_site - means[cell].reshape(group.shape))
