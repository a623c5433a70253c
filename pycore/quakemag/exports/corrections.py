"""The columns of the tables of corrections and of corrected magnitudes."""

import numpy as np

from quakemag.calibration import Calibration, Corrected, Corrections, Curve
from quakemag.exports.corrections_common import describe
from quakemag.exports.sheet import Sheet, with_settings


def calibration_sheet(calibration: Calibration) -> Sheet:
    """Every station, with or without a correction."""
    table = calibration.deviations.stations
    names = ("n", "correction", "error", "enough_samples")
    columns = {"station": table.station, "region": table.region} | {name: getattr(calibration, name) for name in names}
    return with_settings(columns, describe(Corrections.of(calibration, thin=True)))


def curve_sheet(curve: Curve) -> Sheet:
    return {f"{curve.distance_kind.value}_km": curve.distance_km, "logA0": curve.log_a0}


def corrected_stations_sheet(corrected: Corrected) -> Sheet:
    before = corrected.before
    columns = {
        "event": before.events.event[before.event],
        "station": before.magnitudes.rows.stations.name[before.station],
        "region": before.region,
        "uncorrected": before.magnitude,
        "correction": corrected.correction,
        "corrected": corrected.station_magnitude,
    }
    return with_settings(columns, describe(corrected.corrections))


def corrected_events_sheet(corrected: Corrected) -> Sheet:
    events = corrected.before.events
    columns = {
        "event": events.event,
        "region": events.region,
        "n": events.n,
        "n_corrected": np.bincount(corrected.before.event[~np.isnan(corrected.correction)], minlength=len(events.n)),
        "uncorrected": events.magnitude,
        "corrected": corrected.event_magnitude,
    }
    return with_settings(columns, describe(corrected.corrections))
