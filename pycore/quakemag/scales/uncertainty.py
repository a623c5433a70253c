"""How errors in a reading carry into its magnitude."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quakemag.grouping import Floats
from quakemag.messages import InputError, Phrase
from quakemag.options import as_flag
from quakemag.scales.catalogue import as_scale
from quakemag.scales.inputs import as_floats, broadcast, plain
from quakemag.scales.kinds import Quantities
from quakemag.scales.moment import MOMENT_MAGNITUDE
from quakemag.scales.record import Scale

__all__ = ["Uncertainty", "magnitude_uncertainty", "moment_magnitude_uncertainty"]


class Uncertainties:
    impossible = Phrase(
        "{name}: the error must be a finite number, zero or more.", "{name}的误差必须是不小于零的有限数值。"
    )
    too_large = Phrase("{name}: the error is too large for this formula.", "{name}的误差过大，此公式无法估计。")


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """The error of a magnitude, as a standard deviation.

    Attributes
    ----------
    parts : mapping
        The error in magnitude units due to each input alone, by the input's name.
    """

    parts: Mapping[str, float | Floats]

    @property
    def total(self) -> float | Floats:
        """The parts added in quadrature, as for independent errors."""
        return plain(np.hypot.reduce(self._stacked(), axis=0))

    @property
    def dominant(self) -> str | NDArray[np.str_]:
        """The name of the input with the largest part."""
        names = np.array(list(self.parts))[self._stacked().argmax(axis=0)]
        return names if np.ndim(names) else str(names)

    def _stacked(self) -> Floats:
        return np.array(list(self.parts.values()))


def magnitude_uncertainty(
    scale: Scale | str,
    amplitude: ArrayLike,
    *,
    period_s: ArrayLike | None = None,
    distance: ArrayLike,
    depth_km: ArrayLike | None = None,
    amplitude_error: ArrayLike = 0,
    period_error_s: ArrayLike = 0,
    distance_error: ArrayLike = 0,
    depth_error_km: ArrayLike = 0,
    converted_motion: bool = False,
) -> Uncertainty:
    """Carry the errors of a reading into its magnitude.

    Amplitude and period contribute δx/(x ln 10). Distance and depth contribute half the range of the magnitude over x ±
    δx, because a table's slope at one point says little about its steps and dips.

    Parameters
    ----------
    scale : Scale or str
        The scale, or its id.
    amplitude, period_s, distance, depth_km
        As in ``Scale.magnitude``.
    amplitude_error, period_error_s, distance_error, depth_error_km : float or array
        Standard deviations, each in the unit of its input.
    converted_motion : bool
        Whether the amplitude was exchanged between velocity and displacement by V = 2πA/T. That cancels the period in
        lg(A/T), and brings it into a formula that has none.

    Returns
    -------
    Uncertainty
        With a part for each input that the magnitude depends on.

    Examples
    --------
    >>> round(magnitude_uncertainty("ms-prague", 10, period_s=20, distance=50, amplitude_error=1).total, 3)
    0.043
    """
    scale = as_scale(scale)
    scale.magnitude(amplitude, period_s=period_s, distance=distance, depth_km=depth_km)
    given = [np.nan if value is None else value for value in (amplitude, period_s, distance, depth_km)]
    errors = [
        _error(amplitude_error, Quantities.amplitude, "amplitude"),
        _error(period_error_s, Quantities.period, "period"),
        _error(distance_error, Quantities.distance, "distance"),
        _error(depth_error_km, Quantities.depth, "depth"),
    ]
    arrays = broadcast(*(np.asarray(value, dtype=np.float64) for value in given), *errors)
    (amplitudes, periods_s, distances, depths_km), errors = arrays[:4], list(arrays[4:])

    parts = {"amplitude": _logarithmic(amplitudes, errors[0])}
    if scale.uses_period != as_flag(converted_motion, "converted_motion"):
        parts["period"] = _logarithmic(periods_s, errors[1])
    varied = scale.magnitudes_or_nan(
        amplitudes, period_s=periods_s, distance=_around(distances, errors[2]), depth_km=depths_km
    )
    parts["distance"] = _half_range(varied, Quantities.distance, "distance")
    if scale.uses_depth:
        varied = scale.magnitudes_or_nan(
            amplitudes, period_s=periods_s, distance=distances, depth_km=_around(depths_km, errors[3])
        )
        parts["depth"] = _half_range(varied, Quantities.depth, "depth")
    return Uncertainty(parts)


def moment_magnitude_uncertainty(moment: ArrayLike, moment_error: ArrayLike) -> Uncertainty:
    """Carry the error of a seismic moment into Mw: δMw = δM0/(1.5 M0 ln 10).

    Parameters
    ----------
    moment, moment_error : float or array
        M0 and its standard deviation, in any one unit.

    Returns
    -------
    Uncertainty
        With the one part ``moment``.
    """
    moments = np.asarray(MOMENT_MAGNITUDE.in_newton_metres(moment, "N-m"))
    part = _logarithmic(*broadcast(moments, _error(moment_error, Quantities.moment, "moment")))
    return Uncertainty({"moment": part / MOMENT_MAGNITUDE.divisor})


def _error(values: ArrayLike, name: Phrase, field: str) -> Floats:
    errors = as_floats(values, name, f"{field}_error")
    if not (np.isfinite(errors) & (errors >= 0)).all():
        raise InputError(Uncertainties.impossible(name=name), field=f"{field}_error")
    return errors


def _logarithmic(values: Floats, errors: Floats) -> float | Floats:
    with np.errstate(over="ignore"):
        return plain(errors / values / math.log(10))


def _around(values: Floats, errors: Floats) -> Floats:
    """Nine points from one error below to one above, along a new first axis."""
    return values + np.multiply.outer(np.arange(-4, 5) / 4, errors)


def _half_range(magnitudes: Floats, name: Phrase, field: str) -> float | Floats:
    """Points with no magnitude, such as negative distances, are left out, and the rest stand for the whole span."""
    steps = np.isfinite(magnitudes).sum(axis=0) - 1
    if (steps < 1).any():
        raise InputError(Uncertainties.too_large(name=name), field=f"{field}_error")
    spread = np.fmax.reduce(magnitudes, axis=0) - np.fmin.reduce(magnitudes, axis=0)
    return plain(spread / 2 * (len(magnitudes) - 1) / steps)
