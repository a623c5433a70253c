"""Station corrections solved together with the event magnitudes (Holt, Pechmann & Koper 2022, BSSA 112, 905).

lg Aij = lg A₀(Rij) + Mi − Sj, solved with ΣSj = 0 and then moved to the chosen level. A mean deviation is biased where
stations record different events, because each station is part of its own events' means; this solution is not.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, cast, get_args

import numpy as np

from quakemag.calibration.amplitudes import Amplitudes, amplitudes_of
from quakemag.calibration.curve import Curve, Nodes, Parametric
from quakemag.calibration.equations import Design, about_mean, constrained, linked_readings
from quakemag.calibration.held_out import FOLDS, Scatter, held_out_scatter
from quakemag.calibration.level import AVERAGE, ZERO_SUM, Level, Levelling, whole_report
from quakemag.calibration.phrases import Calibrating
from quakemag.frames import Frame, Framed, attributes
from quakemag.grouping import Codes, Floats, Mask, Names
from quakemag.messages import InputError, Message
from quakemag.network import Deviations
from quakemag.network.components import COMBINATIONS, Combination
from quakemag.options import as_instance, as_numbers, one_of
from quakemag.readings import Readings, family_of
from quakemag.scales import SCALES, DistanceKind, Scale
from quakemag.steps import Steps, finish, portion

Form = Literal["nodes", "parametric"]

_MOST_STATIONS = 2500
_NEAREST_KM = 0.1
TYPICAL_DEPTH_KM = 10.0
"""Assumed where a report gives no depths."""
_NOTABLE_RISE = 0.1


@dataclass(frozen=True, eq=False)
class Calibration(Framed):
    """A joint solution. Each array has one value for each row of ``deviations.stations``.

    Parameters
    ----------
    deviations : Deviations
        The selection of readings that was solved.
    n : array of int
        The number of readings that took part.
    correction : array of float
        What is added to the station's magnitudes. NaN for a station that shares no event with the rest.
    error : array of float
        One standard error, for independent readings of equal scatter.
    curve : Curve or None
        ``None`` where the station magnitudes were taken as they stand.
    solved : {"nodes", "parametric"} or None
        The curve's form, if it was solved for.
    combination : str or None
        How north and east amplitudes were combined.
    held_out : Scatter or Message
        The result of the test on other events, or what is missing for one.
    notes : sequence of Message
        What was left out, and why.
    level : str or tuple of str
        The reference level of the corrections in each region, as in ``calibrate``.
    """

    deviations: Deviations
    n: Codes
    correction: Floats
    error: Floats
    curve: Curve | None
    solved: Form | None
    combination: Combination | None
    held_out: Scatter | Message
    notes: Sequence[Message]
    level: Level = ZERO_SUM

    @property
    def scatter(self) -> Scatter | None:
        return self.held_out if isinstance(self.held_out, Scatter) else None

    @property
    def enough_samples(self) -> Mask:
        return (self.n >= self.deviations.settings.min_samples) & ~np.isnan(self.correction)

    @property
    def disconnected(self) -> Names:
        return self.deviations.stations.station[np.isnan(self.correction)]

    def as_columns(self) -> Frame:
        names = attributes(self.deviations.stations, "station", "region")
        return names | attributes(self, "n", "correction", "error", "enough_samples")


def calibrate(
    result: Deviations,
    readings: Readings | None = None,
    curve: Curve | Form | Scale | str | None = None,
    *,
    anchor: tuple[float, float] | None = None,
    combination: Combination | None = None,
    level: Level = AVERAGE,
    distance_kind: DistanceKind | None = None,
) -> Calibration:
    """Solve for station corrections together with the event magnitudes and, if asked, the calibration function.

    Parameters
    ----------
    result : Deviations
        Its stations, events and regions are solved for.
    readings : Readings, optional
        The readings that ``result`` came from, which are the default. Their amplitudes are used with ``curve``.
    curve : Curve, "nodes", "parametric", or an ML scale or its id, optional
        A curve to hold fixed, or the form in which to solve for one. By default the station magnitudes are taken as
        they stand.
    anchor : (float, float), optional
        A distance in km and the lg A₀ there, for a solved curve. By default it keeps the mean of the magnitudes.
    combination : {"vector-sum", "mean", "geometric-mean", "mean-ratio", "separate"}, optional
        How north and east amplitudes combine for ``curve``. By default, as in ``result``.
    level : "average", "zero-sum", or station names
        The reference level. At ``"average"`` the saved corrections keep the report's mean event magnitude. At
        ``"zero-sum"`` they sum to zero over all stations. Given stations, the mean correction of those is zero.
    distance_kind : {"hypocentral", "epicentral"}, optional
        The distance of a solved curve. By default it is epicentral for SeisComP's MLv, and otherwise hypocentral.

    Returns
    -------
    Calibration

    Examples
    --------
    B reads 0.3 above A, and C 0.3 above B:

    >>> from quakemag.network import deviations, station_magnitudes
    >>> from quakemag.readers import read
    >>> readings = read(("day.csv", b"event,station,ML\\n1,A,3.0\\n1,B,3.3\\n2,B,4.0\\n2,C,4.3\\n")).readings
    >>> calibration = calibrate(deviations(station_magnitudes(readings)), level="A")
    >>> calibration.correction[1:].round(2).tolist()
    [-0.3, -0.6]
    """
    as_instance(result, Deviations, "result")
    if readings is not None and not _are_same(as_instance(readings, Readings, "readings"), result.magnitudes.readings):
        raise InputError(Calibrating.other_readings, field="readings")
    checked = _as_curve(curve)
    if anchor is not None:
        if not isinstance(checked, str):
            raise InputError(Calibrating.anchor_unused, field="anchor")
        distance_km, log_a0 = as_numbers(anchor, 2, "anchor")
        anchor = distance_km, log_a0
    combination = one_of(combination, (*COMBINATIONS, None), "combination")
    distance_kind = one_of(distance_kind, (*DistanceKind, None), "distance_kind")
    if isinstance(checked, Curve) and distance_kind not in (None, checked.distance_kind):
        raise InputError(Calibrating.distance_unused, field="distance_kind")
    steps = calibration_steps(
        result, readings, checked, anchor=anchor, combination=combination, level=level, distance_kind=distance_kind
    )
    return finish(steps)


def _are_same(readings: Readings, others: Readings) -> bool:
    """Whether both have the same events and stations in each row, so that their station magnitudes line up."""
    return np.array_equal(readings.event, others.event) and np.array_equal(readings.station, others.station)


def _as_curve(curve: Curve | Scale | str | None) -> Curve | Form | None:
    if curve is None or isinstance(curve, Curve):
        return curve
    if isinstance(curve, Scale) and curve.family == "ML":
        return Curve.of_scale(curve)
    local = [id for id, scale in SCALES.items() if scale.family == "ML"]
    chosen = one_of(curve.id if isinstance(curve, Scale) else curve, (*get_args(Form), *local), "curve")
    return Curve.of_scale(chosen) if chosen in local else cast(Form, chosen)


def median_depth_km(result: Deviations) -> float | None:
    depth_km = result.magnitudes.rows.events.depth_km[result.events.index]
    return None if np.isnan(depth_km).all() else float(np.nanmedian(depth_km))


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
    level: Level = AVERAGE,
    distance_kind: DistanceKind | None = None,
) -> Steps[Calibration]:
    """``calibrate``, in steps that report progress."""
    magnitudes, count = result.magnitudes, len(result.stations.n)
    if count > _MOST_STATIONS:
        raise InputError(Calibrating.too_many(limit=_MOST_STATIONS, count=count))
    value, distance_km, notes = result.magnitude, np.empty(0), list[Message]()
    combination, measured = combination or magnitudes.combination, None
    fixed, solved = (None, curve) if isinstance(curve, str) else (curve, None)
    kind = fixed.distance_kind if fixed else distance_kind or _usual_distance(result)
    if curve is not None:
        measured, value = _reduced_amplitudes(result, readings, fixed, kind, combination)
        distance_km = measured.distance_km[result.used]
        combination = measured.magnitudes.combination
        notes = [note for note in measured.magnitudes.notes if note not in magnitudes.notes]
    rows, design, equations = linked_readings(result, value, notes)
    yield 0.2

    shape, penalty = None, np.zeros((0, 0))
    if solved:
        shape = _shape(result, solved, distance_km[rows], kind)
        (known, column, weight), penalty = shape.terms(distance_km[rows]), shape.penalty
        columns, weights = np.vstack([design.column, column + count]), np.vstack([design.weight, weight])
        design = Design(design.event, design.value + known, columns, weights, count + len(penalty))
        equations = design.normal_equations()
    n = np.bincount(design.column[0], minlength=count)
    levelling = Levelling(result.stations, level, n > 0, n >= result.settings.min_samples)
    notes += levelling.notes
    solution, error = _solve(design, equations, penalty, levelling)
    fitted = shape.curve(solution[count:], 0.0) if shape else fixed
    whole = _whole(result, measured, fitted)
    solution[:count] = levelling.levelled(solution[:count], whole)
    if shape and fitted:
        if anchor is None:
            height = _height(result, whole, result.magnitude[rows] - design.magnitudes(solution), design, levelling)
        elif np.isnan(height := float(fitted.at(anchor[0])) - anchor[1]):
            raise InputError(
                Calibrating.anchor_outside(distance=anchor[0], near=shape.span_km[0], far=shape.span_km[1])
            )
        fitted = shape.curve(solution[count:], height)
        if (rise := float((fitted.log_a0 - np.minimum.accumulate(fitted.log_a0)).max())) > _NOTABLE_RISE:
            notes.append(Calibrating.reversal(size=rise))
    yield 0.4

    held_out: Scatter | Message | None = _missing(design, n, result.settings.min_samples)
    if held_out is None:
        deviation = result.deviation[rows] if curve is None else None
        held_out = yield from portion(held_out_scatter(design, equations, penalty, levelling, deviation), 0.4, 1)
    correction, error = (np.where(n > 0, values, np.nan) for values in (solution[:count], error))
    return Calibration(result, n, correction, error, fitted, solved, combination, held_out, notes, levelling.level)


def _reduced_amplitudes(
    result: Deviations,
    readings: Readings | None,
    fixed: Curve | None,
    kind: DistanceKind,
    combination: Combination | None,
) -> tuple[Amplitudes, Floats]:
    """Return the amplitudes, and for each station magnitude that is used its lg A, less lg A₀ of a fixed curve."""
    readings = result.magnitudes.readings if readings is None else readings
    measured = amplitudes_of(readings, kind, result.magnitudes.scale, combination)
    if np.isnan(measured.log_mm[result.used]).all():
        raise InputError(Calibrating.no_amplitudes, field="solve")
    log_mm, distance_km = measured.log_mm[result.used], measured.distance_km[result.used]
    return measured, log_mm - fixed.at(distance_km) if fixed else np.where(distance_km >= _NEAREST_KM, log_mm, np.nan)


def _shape(result: Deviations, form: Form, distance_km: Floats, kind: DistanceKind) -> Nodes | Parametric:
    span_km = float(distance_km.min()), float(distance_km.max())
    depth_km = max(median_depth_km(result) or TYPICAL_DEPTH_KM, 0)
    return Nodes(span_km, kind, depth_km) if form == "nodes" else Parametric(span_km, kind)


def at_level(calibration: Calibration, saved: Mask) -> Floats:
    """The corrections at their level, for another choice of the stations that are saved."""
    result, curve, solved = calibration.deviations, calibration.curve, calibration.n > 0
    readings, scale = result.magnitudes.readings, result.magnitudes.scale
    measured = amplitudes_of(readings, curve.distance_kind, scale, calibration.combination) if curve else None
    levelling = Levelling(result.stations, calibration.level, solved, saved)
    return levelling.levelled(calibration.correction, _whole(result, measured, curve))


def _usual_distance(result: Deviations) -> DistanceKind:
    """SeisComP looks up the curve of its MLv by epicentral distance."""
    known = ~np.isnan(result.magnitudes.rows.distance_km[result.used])
    return DistanceKind.EPICENTRAL if result.magnitude_type == "MLv" and known.any() else DistanceKind.HYPOCENTRAL


def _whole(result: Deviations, measured: Amplitudes | None, curve: Curve | None) -> Deviations:
    return whole_report(result, measured.by(curve) if measured and curve else None)


def _height(result: Deviations, whole: Deviations, misfit: Floats, design: Design, levelling: Levelling) -> float:
    """What a solved curve needs added, to keep the existing magnitudes: the events', or the reference stations'."""
    if levelling.level != AVERAGE:
        return float(np.mean(misfit[levelling.reference[design.column[0]]] if levelling.reference.any() else misfit))
    existing = whole_report(result).events
    _, old, new = np.intersect1d(existing.index, whole.events.index, assume_unique=True, return_indices=True)
    return float(np.mean(existing.magnitude[old] - whole.events.magnitude[new]))


def _solve(
    design: Design, equations: tuple[Floats, Floats], penalty: Floats, levelling: Levelling
) -> tuple[Floats, Floats]:
    """The unknowns, and the standard error of each station's difference from its region's level."""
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
    weights, region = levelling.weights(design.event, design.column[0]), levelling.region
    with_level = resolution[:stations] @ (inverse[:, :stations] @ weights)
    own = (resolution * inverse).sum(axis=1)[:stations]
    spread = own - 2 * with_level[np.arange(stations), region] + (weights * with_level).sum(axis=0)[region]
    return solution, np.sqrt(variance * np.abs(spread))


def _missing(design: Design, n: Codes, min_samples: int) -> Message | None:
    if (events := int(design.event.max()) + 1) < FOLDS:
        return Calibrating.few_events(needed=FOLDS, count=events)
    return Calibrating.few_samples(needed=min_samples, count=int(n.max())) if n.max() < min_samples else None
