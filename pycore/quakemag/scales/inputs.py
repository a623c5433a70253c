"""One reading or many, as arrays of one shape."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from quakemag.grouping import Floats
from quakemag.messages import InputError, Phrase
from quakemag.scales.kinds import DistanceKind, Quantities
from quakemag.units import hypocentral_km

__all__ = ["ScaleInputs", "gather"]


class Shapes:
    not_numbers = Phrase("{name} must be a number or an array of numbers.", "{name}必须是数值或数值数组。")
    mismatch = Phrase("The arrays of readings differ in length.", "各读数数组的长度不一致。")
    no_such_magnitude = Phrase("No ground motion could give that magnitude.", "任何地面运动都不可能对应该震级。")


@dataclass(frozen=True, eq=False)
class ScaleInputs:
    """Values in a scale's own units, with NaN for what is missing.

    ``given_distance`` is as the caller gave it. ``distance`` is what the formula takes, Δ or R.
    """

    amplitude: Floats
    period_s: Floats
    given_distance: Floats
    distance: Floats
    depth_km: Floats


def gather(
    amplitude: ArrayLike,
    period_s: ArrayLike | None,
    distance: ArrayLike,
    depth_km: ArrayLike | None,
    distance_kind: DistanceKind,
) -> ScaleInputs:
    """Broadcast the values, and derive the hypocentral distance where it is wanted and the depth is known."""
    arrays = (
        as_floats(amplitude, Quantities.amplitude, "amplitude"),
        as_floats(period_s, Quantities.period, "period"),
        as_floats(distance, Quantities.distance, "distance"),
        as_floats(depth_km, Quantities.depth, "depth"),
    )
    try:
        amplitudes, periods_s, given, depths_km = np.broadcast_arrays(*arrays)
    except ValueError:
        raise InputError(Shapes.mismatch) from None
    used = given
    if distance_kind is DistanceKind.HYPOCENTRAL:
        with np.errstate(over="ignore"):
            used = np.where(np.isnan(depths_km), given, hypocentral_km(given, depths_km))
    return ScaleInputs(amplitudes, periods_s, given, used, depths_km)


def as_floats(values: ArrayLike | None, name: Phrase, field: str) -> Floats:
    try:
        return np.asarray(np.nan if values is None else values, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError(Shapes.not_numbers(name=name), field=field) from None


def plain(values: ArrayLike) -> float | Floats:
    """A float where there is one value and no shape, and otherwise the array."""
    array = np.asarray(values, dtype=np.float64)
    return array if array.ndim else float(array)


def power_of_ten(exponents: Floats) -> float | Floats:
    """The last step in solving for what gives a magnitude. Refuses a result that a float cannot hold."""
    if not (np.abs(exponents) < 290).all():
        raise InputError(Shapes.no_such_magnitude, field="magnitude")
    return plain(10.0**exponents)
