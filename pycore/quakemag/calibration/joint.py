"""Station corrections solved together with the event magnitudes (Holt, Pechmann & Koper 2022, BSSA 112, 905).

lg Aij = lg A₀(Rij) + Mi − Sj, with ΣSj = 0. A mean deviation is biased where stations record different events,
because each station is part of its own events' means; this solution is not.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from quakemag.calibration.amplitudes import amplitudes_of
from quakemag.calibration.curve import Curve
from quakemag.calibration.equations import Design, about_mean, constrained, linked_groups
from quakemag.calibration.held_out import FOLDS, Scatter, held_out_scatter
from quakemag.calibration.shapes import Nodes, Parametric
from quakemag.grouping import Codes, Floats, Mask, Names, group_rows
from quakemag.messages import InputError, Message, Phrase
from quakemag.network import Deviations
from quakemag.network.components import Combination
from quakemag.network.deviations import ALL
from quakemag.readings import Readings, family_of
from quakemag.scales import DistanceKind
from quakemag.steps import Steps, finish, portion

Form = Literal["nodes", "parametric"]

_MOST_STATIONS = 2500
_NEAREST_KM = 0.1


class Calibrating:
    no_shared_events = Phrase(
        "A joint solution needs events recorded by two or more stations, and there are none.",
        "联合求解需要由至少两个台站记录到的事件，目前没有这样的事件。",
    )
    too_many = Phrase(
        "A joint solution takes up to {limit:,} corrections, and there are {count:,}. Keep fewer stations or regions.",
        "联合求解最多支持 {limit:,} 个校正值，目前有 {count:,} 个。请减少台站或分区。",
    )
    no_amplitudes = Phrase(
        "A distance curve needs ML amplitudes with their distances, and these readings have none.",
        "量规函数需要近震震级的振幅及其距离，而这些读数中没有。",
    )
    left_out = Phrase(
        "Station magnitudes left out because they lack an amplitude or a distance, or lie beyond the curve: {count:,}.",
        "有 {count:,} 个单台震级因缺少振幅或距离、或超出量规函数的范围而未参与求解。",
    )
    alone = Phrase(
        "Station magnitudes left out because no other station has the event: {count:,}.",
        "有 {count:,} 个单台震级因所属事件没有其他台站而未参与求解。",
    )
    disconnected = Phrase(
        "These stations share no events with the rest, so they get no joint correction: {stations}.",
        "以下台站与其余台站没有共同记录的事件，因此没有联合校正值：{stations}。",
    )
    undetermined = Phrase(
        "The distances vary too little to tell a curve from the station corrections. Hold the curve fixed.",
        "距离变化太小，无法区分量规函数与台站校正值。请固定量规函数。",
    )
    anchor_outside = Phrase(
        "The curve cannot be anchored at {distance:g} km: the readings reach from {near:g} to {far:g} km.",
        "无法将量规函数固定在 {distance:g} km 处：读数的距离范围为 {near:g}–{far:g} km。",
    )
    few_events = Phrase(
        "Testing the corrections needs at least {needed} events with two or more stations. There are {count}.",
        "检验校正值至少需要 {needed} 个由两个以上台站记录的事件，目前只有 {count} 个。",
    )
    few_samples = Phrase(
        "No station has the {needed:,} samples that a correction needs; the most is {count:,}. "
        "Add events, or lower the minimum number of samples.",
        "没有台站达到校正所需的 {needed:,} 个样本，最多的只有 {count:,} 个。请增加事件，或降低最少样本数。",
    )
    in_region = Phrase("{station} (region {region})", "{station}（分区 {region}）")


@dataclass(frozen=True, eq=False)
class Calibration:
    """The arrays have one value for each row of ``deviations.stations``. A correction is added to the magnitude."""

    deviations: Deviations
    n: Codes
    correction: Floats
    """They sum to zero in each region. NaN for a station that shares no events with the rest."""
    error: Floats
    """One standard error, for independent readings of equal scatter."""
    curve: Curve | None
    """``None`` where the station magnitudes were taken as they stand."""
    solved: Form | None
    combination: Combination | None
    held_out: Scatter | Message
    """The result of the test, or what is missing for one."""
    notes: Sequence[Message]

    @property
    def scatter(self) -> Scatter | None:
        return self.held_out if isinstance(self.held_out, Scatter) else None

    @property
    def enough_samples(self) -> Mask:
        return (self.n >= self.deviations.settings.min_samples) & ~np.isnan(self.correction)

    @property
    def disconnected(self) -> Names:
        return self.deviations.stations.station[np.isnan(self.correction)]


def calibrate(
    result: Deviations,
    readings: Readings | None = None,
    curve: Curve | Form | None = None,
    *,
    anchor: tuple[float, float] | None = None,
    combination: Combination | None = None,
) -> Calibration:
    """Solve for the stations, events and regions of ``result``.

    Without ``curve`` the station magnitudes are taken as they stand. With one, the amplitudes in ``readings``, from
    which ``result`` came, are used, and the curve is held fixed or solved for in the named form. A solved curve keeps
    the average of the existing magnitudes, unless ``anchor`` gives a distance in km and the lg A₀ there.
    ``combination`` says how north and east amplitudes combine, if not as for ``result``.
    """
    return finish(calibration_steps(result, readings, curve, anchor=anchor, combination=combination))


def has_amplitudes(result: Deviations) -> bool:
    """Whether most of the station magnitudes are ML with an amplitude and a distance, as a curve needs."""
    rows, used = result.magnitudes.rows, result.used
    placed = ~np.isnan(rows.distance_km[used]) | ~np.isnan(rows.hypocentral_km[used])
    is_local = family_of(result.magnitude_type or "ML") == "ML"
    return is_local and bool((placed & ~np.isnan(rows.amplitude[used])).mean() > 0.5)


def calibration_steps(
    result: Deviations,
    readings: Readings | None = None,
    curve: Curve | Form | None = None,
    *,
    anchor: tuple[float, float] | None = None,
    combination: Combination | None = None,
) -> Steps[Calibration]:
    """``calibrate``, in steps that report progress."""
    magnitudes, count = result.magnitudes, len(result.stations.n)
    if count > _MOST_STATIONS:
        raise InputError(Calibrating.too_many(limit=_MOST_STATIONS, count=count))
    value, distance_km, notes = result.magnitude, np.empty(0), list[Message]()
    combination = combination or magnitudes.combination
    if curve is not None:
        if readings is None:
            raise InputError(Calibrating.no_amplitudes, field="solve")
        kind = curve.distance_kind if isinstance(curve, Curve) else DistanceKind.HYPOCENTRAL
        measured = amplitudes_of(readings, kind, magnitudes.scale, combination)
        value, distance_km = measured.log_mm[result.used], measured.distance_km[result.used]
        if np.isnan(value).all():
            raise InputError(Calibrating.no_amplitudes, field="solve")
        value = value - (curve.at(distance_km) if isinstance(curve, Curve) else 0)
        value = value if isinstance(curve, Curve) else np.where(distance_km >= _NEAREST_KM, value, np.nan)
        combination = measured.magnitudes.combination
        notes = [note for note in measured.magnitudes.notes if note not in magnitudes.notes]
    rows, design, equations = _linked_readings(result, value, notes)
    yield 0.2

    shape, penalty = None, np.zeros((0, 0))
    if isinstance(curve, str):
        span_km = float(distance_km[rows].min()), float(distance_km[rows].max())
        shape = Nodes(span_km) if curve == "nodes" else Parametric(span_km)
        (known, column, weight), penalty = shape.terms(distance_km[rows]), shape.penalty
        columns, weights = np.vstack([design.column, column + count]), np.vstack([design.weight, weight])
        design = Design(design.event, design.value + known, columns, weights, count + len(penalty))
        equations = design.normal_equations()
    solution, error = _solve(design, equations, penalty)
    n = np.bincount(design.column[0], minlength=count)
    fitted = curve if isinstance(curve, Curve) else None
    if shape:
        level = float(np.mean(result.magnitude[rows] - design.magnitudes(solution)))
        fitted = shape.curve(solution[count:], level)
        if anchor:
            if np.isnan(shift := float(fitted.at(anchor[0])) - anchor[1]):
                raise InputError(Calibrating.anchor_outside(distance=anchor[0], near=span_km[0], far=span_km[1]))
            fitted = shape.curve(solution[count:], level + shift)
    yield 0.4

    held_out: Scatter | Message | None = _missing(design, n, result.settings.min_samples)
    if held_out is None:
        deviation = result.deviation[rows] if curve is None else None
        steps = held_out_scatter(design, equations, penalty, n >= result.settings.min_samples, deviation)
        held_out = yield from portion(steps, 0.4, 1)
    correction, error = (np.where(n > 0, values[:count], np.nan) for values in (solution, error))
    solved = curve if isinstance(curve, str) else None
    return Calibration(result, n, correction, error, fitted, solved, combination, held_out, notes)


def _linked_readings(
    result: Deviations, value: Floats, notes: list[Message]
) -> tuple[Codes, Design, tuple[Floats, Floats]]:
    """The usable readings of each region's largest linked group of stations. What is left out is added to ``notes``."""
    table, cell = result.stations, _table_rows(result)
    event, usable = result.event, ~np.isnan(value)
    alone = usable & (np.bincount(event, usable)[event] < 2)
    left_out = ((Calibrating.left_out, ~usable), (Calibrating.alone, alone))
    notes += [phrase(count=int(which.sum())) for phrase, which in left_out if which.any()]
    rows = np.flatnonzero(usable & ~alone)
    if not rows.size:
        raise InputError(notes[-1] if not usable.any() else Calibrating.no_shared_events)
    rows = rows[np.argsort(event[rows], kind="stable")]
    design = Design(event[rows], value[rows], cell[rows][None], np.ones((1, len(rows))), len(table.n))
    equations = design.normal_equations()

    group = linked_groups(equations[0])
    # The most stations win, and then the most readings.
    size = np.bincount(group, minlength=len(group)) + np.bincount(group[cell[rows]], minlength=len(group)) / len(rows)
    linked = np.zeros(len(group), dtype=bool)
    for region in set(table.region):
        linked |= group == np.argmax(np.where(table.region == region, size, -1))
    linked &= np.bincount(cell[rows], minlength=len(group)) > 0
    if not linked.all():
        names = [
            station if region == ALL else Calibrating.in_region(station=station, region=region)
            for station, region in zip(table.station[~linked], table.region[~linked], strict=True)
        ]
        notes.append(Calibrating.disconnected(stations=names))
        rows, design = rows[linked[cell[rows]]], design.take(linked[cell[rows]])
        equations = equations[0] * np.outer(linked, linked), equations[1] * linked
    return rows, replace(design, event=group_rows(design.event)[0]), equations


def _table_rows(result: Deviations) -> Codes:
    """For each station magnitude that is used, its row in the table of stations and regions."""
    table, rows = result.stations, result.magnitudes.rows
    station, region = result.station, result.events.region
    cell = np.zeros(len(station), dtype=np.intp)
    for name in set(table.region):
        by_station = np.zeros(len(rows.stations), dtype=np.intp)
        by_station[table.index[table.region == name]] = np.flatnonzero(table.region == name)
        cell = np.where((region == name)[result.event], by_station[station], cell)
    return cell


def _solve(design: Design, equations: tuple[Floats, Floats], penalty: Floats) -> tuple[Floats, Floats]:
    """The unknowns and their standard errors."""
    (matrix, right), stations = equations, design.unknowns - len(penalty)
    system = constrained(matrix, stations, penalty)
    if len(penalty):
        cross = system[:stations, stations:]
        for_curve = system[stations:, stations:] - cross.T @ np.linalg.solve(system[:stations, :stations], cross)
        if np.linalg.eigvalsh(for_curve)[0] < 1e-4:
            raise InputError(Calibrating.undetermined, field="solve")
    inverse = np.linalg.inv(system)
    solution, resolution = inverse @ right, inverse @ matrix
    freedom = len(design.event) - (int(design.event.max()) + 1) - np.trace(resolution)
    squares = (about_mean(design.event, design.magnitudes(solution)) ** 2).sum()
    variance = squares / freedom if freedom > 0.5 else np.nan
    return solution, np.sqrt(variance * np.abs((resolution * inverse).sum(axis=1)))


def _missing(design: Design, n: Codes, min_samples: int) -> Message | None:
    if (events := int(design.event.max()) + 1) < FOLDS:
        return Calibrating.few_events(needed=FOLDS, count=events)
    return Calibrating.few_samples(needed=min_samples, count=int(n.max())) if n.max() < min_samples else None
