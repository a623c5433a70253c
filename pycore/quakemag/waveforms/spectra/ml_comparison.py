"""The Yunnan study's question, on the user's own records: do the sites and Q explain how stations' ML deviates?"""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from statistics import fmean, median
from typing import NamedTuple, Self

import numpy as np

from quakemag.attenuation.checks import SiteComparison, compare_sites
from quakemag.attenuation.finding import LowShare
from quakemag.attenuation.results import Inversion, InversionSettings, RegionResult
from quakemag.attenuation.spectra import number_names
from quakemag.grouping import Floats, Names, group_mean
from quakemag.messages import InputError
from quakemag.network import Deviations, Settings, deviations, station_magnitudes
from quakemag.regions import ALL
from quakemag.stations import station_name
from quakemag.waveforms.results import Measurements
from quakemag.waveforms.rows import MeasuredRow
from quakemag.waveforms.spectra.results import RecordSpectra
from quakemag.waveforms.travel_times import Place


class _StationMagnitude(NamedTuple):
    magnitude: float
    distance_term: float
    """What the scale adds to lg A."""


@dataclass(frozen=True, eq=False)
class PathComparison:
    """For each record with both a spectrum and an ML. Both series are less their event's mean."""

    event: Names
    station: Names
    hypocentral_km: Floats
    observed: Floats
    """The station's ML, less its lg site."""
    predicted: Floats
    """What the scale adds for distance, less what spreading, Q at ``frequency_hz`` and duration take away."""
    frequency_hz: float


@dataclass(frozen=True, eq=False)
class LocalMagnitudes:
    """The ML readings that are in use."""

    deviations: Deviations
    frequency_hz: float
    """The median of the swings that were read."""
    places: Mapping[str, Place]
    _by_record: Mapping[tuple[str, str], _StationMagnitude]

    @classmethod
    def of(cls, measurements: Measurements) -> Self | None:
        """``None`` if no event has an ML at two stations."""
        rows = [row for row in measurements.rows if row.scale.family == "ML" and row.used and row.amplitude > 0]
        if not rows:
            return None
        settings = Settings(magnitude_type=rows[0].scale.magnitude_type, source="reported")
        try:
            found = deviations(station_magnitudes(measurements.readings), settings)
        except InputError:
            return None
        records: dict[tuple[str, str], list[MeasuredRow]] = defaultdict(list)
        for row in rows:
            records[measurements.origins[row.event].name, station_name(*row.id[:2])].append(row)
        by_record = {
            name: _StationMagnitude(
                median(row.magnitude for row in own), fmean(row.magnitude - math.log10(row.amplitude) for row in own)
            )
            for name, own in records.items()
        }
        places = {station: own[0].path.place for (_, station), own in records.items()}
        return cls(found, 1 / median(row.period_s for row in rows), places, by_record)

    def of_events(self, names: Names) -> Floats:
        events = self.deviations.events
        known = dict(zip(events.event, events.magnitude.tolist(), strict=True))
        return np.array([known.get(name, math.nan) for name in names])

    def against_sites(self, result: RegionResult) -> SiteComparison:
        stations = self.deviations.stations
        return compare_sites(result, stations.station, stations.mean_deviation, stations.n)

    def against_q(
        self, result: RegionResult, settings: InversionSettings, made: RecordSpectra
    ) -> PathComparison | None:
        """A peak is taken to be the spectrum over the root of the signal's length, as for random vibration."""
        spectra = result.spectra
        sites = dict(zip(result.stations, result.band_mean(result.lg_site).tolist(), strict=True))
        pairs = list(zip(spectra.event, spectra.station, strict=True))
        shared = np.array([pair in self._by_record and not math.isnan(sites[pair[1]]) for pair in pairs])
        if result.fit is None or not shared.any():
            return None
        spectra = spectra.take(shared)
        magnitude, term = np.array([self._by_record[pairs[row]] for row in np.flatnonzero(shared)]).T
        km, (events, event) = spectra.hypocentral_km, number_names(spectra.event)
        lost = settings.spreading.lg_factor(km) + result.fit.model.lg_absorption(self.frequency_hz, km, result.vs_km_s)
        lengths_s = {made.name_of(record): record.window_s[1] - record.window_s[0] for record in made.used}
        lost -= np.log10([lengths_s[pair] for pair in zip(spectra.event, spectra.station, strict=True)]) / 2
        observed, predicted = (
            values - group_mean(event, values, len(events))[event]
            for values in (magnitude - [sites[name] for name in spectra.station], term + lost)
        )
        return PathComparison(spectra.event, spectra.station, km, observed, predicted, self.frequency_hz)

    def reading_low(self, inversion: Inversion) -> dict[str, LowShare]:
        """For each region that has a Q of its own, of the stations that stand in it."""
        if inversion.settings.regions is None:
            return {}
        stations = self.deviations.stations
        known = [name in self.places for name in stations.station]
        latitude, longitude = np.array([self.places[name][:2] for name in stations.station[known]]).reshape(-1, 2).T
        home, low = inversion.settings.regions.locate(latitude, longitude), stations.mean_deviation[known] < 0
        return {
            name: LowShare(int(low[home == name].sum()), int((home == name).sum()))
            for name, result in inversion.regions.items()
            if name != ALL and result.fit and (home == name).any()
        }
