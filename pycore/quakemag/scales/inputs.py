"""One reading or many, as arrays of one shape."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from quakemag.grouping import Floats
from quakemag.messages import InputError, InputTypeError, Phrase, Text
from quakemag.options import OptionFaults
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
    amplitudes, periods_s, given, depths_km = broadcast(
        as_floats(amplitude, Quantities.amplitude, "amplitude"),
        as_floats(period_s, Quantities.period, "period"),
        as_floats(distance, Quantities.distance, "distance"),
        as_floats(depth_km, Quantities.depth, "depth"),
    )
    used = given
    if distance_kind is DistanceKind.HYPOCENTRAL:
        with np.errstate(over="ignore"):
            used = np.where(np.isnan(depths_km), given, hypocentral_km(given, depths_km))
    return ScaleInputs(amplitudes, periods_s, given, used, depths_km)


def broadcast(*arrays: Floats) -> tuple[Floats, ...]:
    """Return the arrays in one shape, and refuse those whose lengths differ."""
    try:
        return tuple(np.broadcast_arrays(*arrays))
    except ValueError:
        raise InputError(Shapes.mismatch) from None


def one_number(value: Any, field: str) -> float:
    """Return a single number as a float, and refuse text, ``None`` and arrays. NaN is left for the caller to judge."""
    if isinstance(value, str) or not hasattr(value, "__float__") or np.size(value) != 1:
        raise InputTypeError(OptionFaults.not_a_number(name=field, value=repr(value)), field=field)
    return float(np.asarray(value).item())


def as_floats(values: ArrayLike | None, name: Text, field: str) -> Floats:
    try:
        return np.asarray(np.nan if values is None else values, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputTypeError(Shapes.not_numbers(name=name), field=field) from None


def plain(values: ArrayLike) -> float | Floats:
    """A float where there is one value and no shape, and otherwise the array."""
    array = np.asarray(values, dtype=np.float64)
    return array if array.ndim else float(array)


def power_of_ten(exponents: Floats) -> float | Floats:
    """The last step in solving for what gives a magnitude. Refuses a result that a float cannot hold."""
    if not (np.abs(exponents) < 290).all():
        raise InputError(Shapes.no_such_magnitude, field="magnitude")
    return plain(10.0**exponents)
