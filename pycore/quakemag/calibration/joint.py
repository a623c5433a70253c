"""Station corrections solved together with the event magnitudes (Holt, Pechmann & Koper 2022, BSSA 112, 905).

lg Aij = lg A₀(Rij) + Mi − Sj, with ΣSj = 0. A mean deviation is biased where stations record different events,
because each station is part of its own events' means; this solution is not.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from quakemag.calibration.amplitudes import amplitudes_of
from quakemag.calibration.curve import Curve
from quakemag.calibration.equations import Design, about_mean, constrained
from quakemag.calibration.held_out import FOLDS, Scatter, held_out_scatter
from quakemag.calibration.linking import linked_readings
from quakemag.calibration.phrases import Calibrating
from quakemag.calibration.shapes import Nodes, Parametric
from quakemag.grouping import Codes, Floats, Mask, Names
from quakemag.messages import InputError, Message
from quakemag.network import Deviations
from quakemag.network.components import Combination
from quakemag.numbers import number
from quakemag.readings import Readings, family_of
from quakemag.scales import DistanceKind
from quakemag.steps import Steps, finish, portion

Form = Literal["nodes", "parametric"]

_MOST_STATIONS = 2500
_NEAREST_KM = 0.1
_NOTABLE_SHIFT = 0.05
_NOTABLE_RISE = 0.1


@dataclass(frozen=True, eq=False)
class Calibration:
    """The arrays have one value for each row of ``deviations.stations``. A correction is added to the magnitude."""

    deviations: Deviations
    n: Codes
    correction: Floats
    """They sum to zero in each region. NaN for a station that shares no usable reading's event with the rest."""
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
    rows, design, equations = linked_readings(result, value, notes)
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
        if (rise := float((fitted.log_a0 - np.minimum.accumulate(fitted.log_a0)).max())) > _NOTABLE_RISE:
            notes.append(Calibrating.reversal(size=rise))
    elif abs(shift := float((n * solution)[n >= result.settings.min_samples].sum() / len(rows))) >= _NOTABLE_SHIFT:
        notes.append(Calibrating.shift(shift=number(shift, signed=True)))
    yield 0.4

    held_out: Scatter | Message | None = _missing(design, n, result.settings.min_samples)
    if held_out is None:
        deviation = result.deviation[rows] if curve is None else None
        steps = held_out_scatter(design, equations, penalty, n >= result.settings.min_samples, deviation)
        held_out = yield from portion(steps, 0.4, 1)
    correction, error = (np.where(n > 0, values[:count], np.nan) for values in (solution, error))
    solved = curve if isinstance(curve, str) else None
    return Calibration(result, n, correction, error, fitted, solved, combination, held_out, notes)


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
