"""A distance curve, lg A₀, for amplitudes in mm on a Wood-Anderson trace: ML = lg A − lg A₀."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from quakemag.calibration.phrases import Calibrating
from quakemag.frames import Frame, Framed
from quakemag.grouping import Codes, Floats
from quakemag.messages import InputError
from quakemag.network.settings import as_span
from quakemag.options import as_number, as_numbers, one_of
from quakemag.scales import DistanceKind, Scale, get_scale
from quakemag.scales.catalogue import as_scale
from quakemag.scales.formula import write_number, write_sum
from quakemag.scales.ranges import Range
from quakemag.units import convert_amplitude, convert_distance

REFERENCE_KM = 100.0
_SAMPLES = 60
_NEAREST_KM, _FARTHEST_KM = 1.0, 1000.0
_NODES = 30
_STIFFNESS = 40.0
"""The weight of a second difference against a reading: as if it were 0.03 where readings scatter by 0.2."""


@dataclass(frozen=True, eq=False)
class Curve(Framed):
    """A calibration function for ML: lg A₀ against distance, where ML = lg A − lg A₀ and A is in Wood-Anderson mm.

    Parameters
    ----------
    distance_km : array of float
        Two or more nodes, in ascending order. The curve is linear between them, and undefined beyond them.
    log_a0 : array of float
        lg A₀ at each node, such as −3 at 100 km.
    distance_kind : {"hypocentral", "epicentral"} or DistanceKind
        What the distances are.
    coefficients : (float, float, float), optional
        a, b and c of −lg A₀ = a lg(R/100) + b (R − 100) + c. If given, this formula is the curve at any distance, and
        the nodes only show where there were data.

    Examples
    --------
    >>> Curve([10, 100, 200], [-1.7, -3.0, -3.5]).at([150, 300]).tolist()
    [-3.25, nan]
    """

    distance_km: Floats
    log_a0: Floats
    distance_kind: DistanceKind = DistanceKind.HYPOCENTRAL
    coefficients: tuple[float, float, float] | None = None

    def __post_init__(self) -> None:
        try:
            distance_km, log_a0 = np.array([self.distance_km, self.log_a0], dtype=np.float64)
        except (TypeError, ValueError):
            raise InputError(Calibrating.bad_curve, field="curve") from None
        is_finite = np.isfinite(distance_km).all() and np.isfinite(log_a0).all()
        if not is_finite or distance_km.ndim != 1 or len(distance_km) < 2 or (np.diff(distance_km) < 0).any():
            raise InputError(Calibrating.bad_curve, field="curve")
        vars(self).update(
            distance_km=distance_km,
            log_a0=log_a0,
            distance_kind=one_of(self.distance_kind, DistanceKind, "distance_kind"),
            coefficients=None if self.coefficients is None else as_numbers(self.coefficients, 3, "coefficients"),
        )

    @classmethod
    def parametric(
        cls,
        a: float,
        b: float,
        c: float,
        *,
        span_km: tuple[float, float],
        distance_kind: DistanceKind = DistanceKind.HYPOCENTRAL,
    ) -> "Curve":
        """Return the curve −lg A₀ = ``a`` lg(R/100) + ``b`` (R − 100) + ``c``, with R in km.

        ``span_km`` gives the nearest and the farthest node, and ``distance_kind`` says what R is.
        """
        a, b, c = as_numbers((a, b, c), 3, "coefficients")
        distance_km = spaced_km(*as_span(as_numbers(span_km, 2, "span_km"), "span_km"), _SAMPLES)
        return cls(distance_km, -parametric_terms(distance_km) @ (a, b, c), distance_kind, (a, b, c))

    @classmethod
    def of_scale(cls, scale: Scale | str) -> "Curve | None":
        """Return the curve of a ``scale`` or of its id, for a Wood-Anderson gain of 2080. ``None`` if it is not ML."""
        scale = as_scale(scale)
        if scale.family != "ML":
            return None
        farthest_km = convert_distance((scale.distance_range or Range()).high, scale.distance_unit, "km")
        tables = [getattr(term, "distances", None) for term in scale.formula]
        own = next((convert_distance(km, scale.distance_unit, "km") for km in tables if km is not None), None)
        distance_km = spaced_km(_NEAREST_KM, min(farthest_km, _FARTHEST_KM), _SAMPLES) if own is None else own
        ground_nm = convert_amplitude(1.0, "wa-mm", "nm")
        magnitude = scale.magnitudes_or_nan(
            convert_amplitude(ground_nm, "nm", scale.amplitude_unit, gain=scale.wood_anderson_gain),
            distance=convert_distance(distance_km, "km", scale.distance_unit),
            depth_km=0,
        )
        if own is None and scale.distance_kind is DistanceKind.HYPOCENTRAL:
            terms = parametric_terms(distance_km)
            a, b, c = np.linalg.lstsq(terms, magnitude, rcond=None)[0].round(10).tolist()
            if np.allclose(terms @ (a, b, c), magnitude):
                return cls(distance_km, -magnitude, coefficients=(a, b, c))
        return cls(distance_km, -magnitude, scale.distance_kind)

    @property
    def equation(self) -> str | None:
        if self.coefficients is None:
            return None
        a, b, c = (write_number(float(f"{value:.4g}")) for value in self.coefficients)
        return "−lg A₀ = " + write_sum([f"{a} lg(R/100)", f"{b} (R − 100)", c])

    def for_amplitudes(self, factor: float) -> "Curve":
        """Return the curve that gives the same magnitudes from amplitudes ``factor`` times as large."""
        rise, formula = float(np.log10(as_number(factor, "factor"))), self.coefficients
        return replace(self, log_a0=self.log_a0 + rise, coefficients=formula and (*formula[:2], formula[2] - rise))

    def at(self, distance_km: ArrayLike) -> Floats:
        """Return lg A₀ at each of ``distance_km``, or NaN where the curve is undefined."""
        distances = np.asarray(distance_km, dtype=np.float64)
        if self.coefficients:
            return np.asarray(-parametric_terms(np.where(distances > 0, distances, np.nan)) @ self.coefficients)
        return np.asarray(np.interp(distances, self.distance_km, self.log_a0, left=np.nan, right=np.nan))

    def fit(self, span_km: tuple[float, float] | None = None) -> tuple[tuple[float, float, float], float]:
        """Return the nearest formula's coefficients and largest misfit, within ``span_km`` if the curve is there."""
        if self.coefficients:
            return self.coefficients, 0.0
        whole = max(self.distance_km[0], min(_NEAREST_KM, self.distance_km[-1] / 2)), self.distance_km[-1]
        near, far = np.clip(span_km or whole, *whole)
        distance_km = np.geomspace(*((near, far) if far > 1.5 * near else whole), 10 * _SAMPLES)
        terms, wanted = parametric_terms(distance_km), -np.interp(distance_km, self.distance_km, self.log_a0)
        a, b, c = np.linalg.lstsq(terms, wanted, rcond=None)[0].tolist()
        return (a, b, c), float(np.abs(terms @ (a, b, c) - wanted).max())

    def as_columns(self) -> Frame:
        return {f"{self.distance_kind.value}_km": self.distance_km, "logA0": self.log_a0}


def epicentral_table(curve: Curve, depth_km: float) -> Curve:
    """The curve as a table of epicentral distances, for sources at one depth. A formula is sampled out to 1000 km."""
    depth_km = max(depth_km, _NEAREST_KM) if curve.distance_kind is DistanceKind.HYPOCENTRAL else 0.0
    if curve.coefficients:
        nearest_km = depth_km or min(_NEAREST_KM, float(curve.distance_km[0]))
        own_km = np.geomspace(nearest_km, np.hypot(_FARTHEST_KM, depth_km), _SAMPLES)
    elif depth_km:
        own_km = np.unique(np.maximum(curve.distance_km, min(depth_km, curve.distance_km[-1] / 2)))
        depth_km = min(depth_km, float(own_km[0]))
    else:
        return curve
    distance_km = np.sqrt(np.maximum(own_km**2 - depth_km**2, 0))
    # Just above the source the curve is flat in epicentral distance, which one straight piece would miss.
    near_km = depth_km * np.array([0.15, 0.3, 0.5, 0.75, 1, 1.5])
    near_km = near_km[(near_km > distance_km[0]) & (near_km < distance_km[-1])]
    distance_km = np.unique(np.concatenate([distance_km, near_km]).round(2))
    log_a0 = curve.at(np.clip(np.hypot(distance_km, depth_km), own_km[0], own_km[-1]))
    return Curve(distance_km, log_a0, DistanceKind.EPICENTRAL)


def parametric_terms(distance_km: Floats) -> Floats:
    """What a, b and c multiply, along the last axis."""
    return np.stack([np.log10(distance_km / REFERENCE_KM), distance_km - REFERENCE_KM, np.ones_like(distance_km)], -1)


def spaced_km(nearest_km: float, farthest_km: float, count: int) -> Floats:
    """Distances that take in both ends, to 0.1 km, closer together near the source, where a curve bends most."""
    low, high = max(np.floor(nearest_km * 10), 1), np.ceil(farthest_km * 10)
    return np.asarray(np.unique(np.round(np.linspace(low**0.5, max(high, low + 1) ** 0.5, count) ** 2)) / 10)


@dataclass(frozen=True, eq=False)
class Parametric:
    """−lg A₀ = a lg(R/100) + b (R − 100) + c. The second unknown is 100 b, so that both are of one size."""

    span_km: tuple[float, float]
    kind: DistanceKind

    @property
    def penalty(self) -> Floats:
        return np.zeros((2, 2))

    def terms(self, distance_km: Floats) -> tuple[Floats, Codes, Floats]:
        """The part of −lg A₀ that is known, and the columns and weights of the rest."""
        column = np.broadcast_to(np.arange(2)[:, None], (2, len(distance_km)))
        return np.zeros(len(distance_km)), column, (parametric_terms(distance_km)[:, :2] / (1, REFERENCE_KM)).T

    def curve(self, solution: Floats, level: float) -> Curve:
        a, b = float(solution[0]), float(solution[1]) / REFERENCE_KM
        return Curve.parametric(a, b, level, span_km=self.span_km, distance_kind=self.kind)


@dataclass(frozen=True, eq=False)
class Nodes:
    """Hutton and Boore's curve, plus a smooth departure from it that is solved for at each node."""

    span_km: tuple[float, float]
    kind: DistanceKind
    depth_km: float
    """Of a typical source, at which Hutton and Boore's curve is taken if the distances are epicentral."""

    @property
    def distance_km(self) -> Floats:
        return spaced_km(*self.span_km, _NODES)

    @property
    def standard(self) -> Floats:
        depth_km = self.depth_km if self.kind is DistanceKind.EPICENTRAL else 0
        return get_scale("ml-hutton-boore").magnitudes_or_nan(1, distance=self.distance_km, depth_km=depth_km)

    @property
    def penalty(self) -> Floats:
        """Adding 1 throughout makes the departures sum to zero: the curve's level is set afterwards."""
        bends = np.diff(np.eye(len(self.distance_km)), 2, axis=0)
        return np.asarray(_STIFFNESS * bends.T @ bends + 1)

    def terms(self, distance_km: Floats) -> tuple[Floats, Codes, Floats]:
        nodes = self.distance_km
        place = np.interp(distance_km, nodes, np.arange(len(nodes)))
        before = np.minimum(place.astype(np.intp), len(nodes) - 2)
        weight = np.stack([1 - (place - before), place - before])
        return np.interp(distance_km, nodes, self.standard), np.stack([before, before + 1]), weight

    def curve(self, solution: Floats, level: float) -> Curve:
        return Curve(self.distance_km, -(self.standard + solution + level), self.kind)
