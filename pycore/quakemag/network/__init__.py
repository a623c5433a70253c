"""From readings to station magnitudes, event magnitudes, deviations and corrections."""

from quakemag.network.deviations import Deviations, Settings, deviations
from quakemag.network.magnitudes import StationMagnitudes, station_magnitudes

__all__ = ["Deviations", "Settings", "StationMagnitudes", "deviations", "station_magnitudes"]
