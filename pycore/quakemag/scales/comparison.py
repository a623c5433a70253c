"""One ground motion, read by several scales."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from quakemag.grouping import Floats
from quakemag.scales.cautions import outside_limits
from quakemag.scales.formula import sum_terms
from quakemag.scales.inputs import gather
from quakemag.scales.record import Scale
from quakemag.units import convert_distance, convert_motion

__all__ = ["ScaleCurve", "SineWave", "curve"]


@dataclass(frozen=True, eq=False)
class SineWave:
    """A sine wave of ground displacement, zero to peak, at an epicentral distance. NaN is a value not given.

    Every instrument is taken to follow it faithfully: its velocity is 2πA/T, and its Wood-Anderson trace is A times the
    scale's gain.
    """

    amplitude: float | Floats
    period_s: float | Floats
    distance: float | Floats
    depth_km: float = math.nan
    amplitude_unit: str = "um"
    distance_unit: str = "deg"

    def amplitude_for(self, scale: Scale) -> Floats:
        amplitude = np.asarray(self.amplitude, dtype=np.float64)
        return convert_motion(
            amplitude, self.amplitude_unit, scale.amplitude_unit, period_s=self.period_s, gain=scale.wood_anderson_gain
        )

    def distance_for(self, scale: Scale) -> Floats:
        return convert_distance(np.asarray(self.distance, dtype=np.float64), self.distance_unit, scale.distance_unit)


@dataclass(frozen=True, eq=False)
class ScaleCurve:
    """``valid`` marks values that break no known limit, and ``plausible`` those not known to be absurd."""

    values: Floats
    valid: NDArray[np.bool_]
    plausible: NDArray[np.bool_]

    def minus(self, reference: "ScaleCurve") -> "ScaleCurve":
        """A difference holds only where both of its scales do."""
        return ScaleCurve(
            self.values - reference.values, self.valid & reference.valid, self.plausible & reference.plausible
        )


def curve(scale: Scale, motion: SineWave) -> ScaleCurve:
    """The scale's magnitudes for the motion, with NaN where the formula has no value."""
    amplitude, distance = motion.amplitude_for(scale), motion.distance_for(scale)
    inputs = gather(amplitude, motion.period_s, distance, motion.depth_km, scale.distance_kind)
    values = sum_terms(scale.formula, inputs)
    defined = plausible = np.isfinite(values)
    if scale.plausible_distance_range:
        plausible = defined & ~scale.plausible_distance_range.excludes(inputs.distance)
    return ScaleCurve(np.where(defined, values, np.nan), defined & ~outside_limits(scale, inputs), plausible)
