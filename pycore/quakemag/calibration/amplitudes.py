"""The amplitude and distance behind each station magnitude, for use with a curve that is not a scale's."""

from dataclasses import dataclass, replace

import numpy as np

from quakemag.calibration.curve import Curve
from quakemag.grouping import Floats
from quakemag.network import StationMagnitudes
from quakemag.network.components import Combination, own_combination
from quakemag.network.magnitudes import combine_readings
from quakemag.readings import Readings
from quakemag.scales import DistanceKind, Scale, get_scale
from quakemag.scales.formula import LogAmplitude


@dataclass(frozen=True, eq=False)
class Amplitudes:
    """One value for each row of the readings' ``StationMagnitudes``, and NaN where there is none."""

    magnitudes: StationMagnitudes
    """By a scale that has no term but lg A."""
    distance_km: Floats

    @property
    def log_mm(self) -> Floats:
        return self.magnitudes.computed

    def by(self, curve: Curve) -> StationMagnitudes:
        return replace(self.magnitudes, computed=self.log_mm - curve.at(self.distance_km))


def amplitude_scale(model: Scale, kind: DistanceKind) -> Scale:
    """Return a scale whose only term is lg A in Wood-Anderson mm, with the components of ``model``."""
    trace = get_scale("ml-hutton-boore")
    return replace(
        trace, formula=(LogAmplitude(),), components=model.components, distance_kind=kind, distance_range=None
    )


def amplitudes_of(
    readings: Readings, kind: DistanceKind, scale: Scale | None = None, combination: Combination | None = None
) -> Amplitudes:
    """lg A in Wood-Anderson mm. Components are chosen and combined as for ``scale``, or else as IASPEI's ML does."""
    model = scale if scale and scale.family == "ML" else get_scale("ml-iaspei")
    combination = combination or own_combination(model)
    magnitudes = combine_readings(readings, amplitude_scale(model, kind), combination)
    rows = magnitudes.rows
    depth_km = rows.events.depth_km[rows.event]
    if kind is DistanceKind.HYPOCENTRAL:
        given_km, derived_km = rows.hypocentral_km, np.hypot(rows.distance_km, np.nan_to_num(depth_km))
    else:
        with np.errstate(invalid="ignore"):
            given_km, derived_km = rows.distance_km, np.sqrt(rows.hypocentral_km**2 - depth_km**2)
    distance_km = np.where(np.isnan(given_km), derived_km, given_km)
    return Amplitudes(magnitudes, distance_km)
