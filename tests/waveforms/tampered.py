"""A simulated ML 3 at one station, with whatever a test does to its records. Times are seconds after the origin."""

from functools import cache

import numpy as np

from quakemag.waveforms import MeasureSettings, Origin, measure, read_archive
from quakemag.waveforms.examples import local_velocity
from quakemag.waveforms.synthetic import SimulatedStation, to_miniseed, to_quakeml, to_stationxml
from quakemag.waveforms.travel_times import Place, find_path

ORIGIN = Origin(1_700_000_000, 25, 100, 10, "one", 3, "ML")
STATION = SimulatedStation("ONE", 25.5, 100)
"""55 km away: P comes at 9.4 s, S at 16.1 s, and the window is 11.0 to 37.5 s."""
START_S, RATE_HZ = -20, 100
TIMES_S = START_S + np.arange(12_000) / RATE_HZ


@cache
def _velocity(component, station, magnitude):
    path = find_path(ORIGIN, Place(station.latitude, station.longitude))
    return local_velocity(path, magnitude, RATE_HZ, np.random.default_rng(ord(component)))


def counts(component, station=STATION, magnitude=3):
    return station.counts(_velocity(component, station, magnitude)).astype(float)


def record(samples, id, start_s=-np.inf, end_s=np.inf, later_s=0):
    kept = (start_s <= TIMES_S) & (end_s >= TIMES_S)
    return to_miniseed(id, ORIGIN.time_s + later_s + TIMES_S[kept][0], RATE_HZ, np.rint(samples[kept]))


def files(north=None, spans=((-np.inf, np.inf),), origins=(ORIGIN,)):
    """``north`` replaces that component's counts, and ``spans`` are the parts of it that are kept."""
    records = [record(counts(letter), STATION.id(letter)) for letter in "ZE"]
    records += [record(counts("N") if north is None else north, STATION.id("N"), *span) for span in spans]
    return [("a.mseed", b"".join(records)), ("s.xml", to_stationxml([STATION])), ("e.xml", to_quakeml(origins))]


def north_and_east(given, **settings):
    rows = measure(*given, settings=MeasureSettings(**settings)).rows
    return [next(row for row in rows if row.id.channel == name) for name in ("HHN", "HHE")]


def network(events=1, stations=5):
    """The files of the same event once an hour."""
    sites = [SimulatedStation(f"S{number}", 25.3 + 0.1 * number, 100) for number in range(stations)]
    origins = [Origin(ORIGIN.time_s + 3600 * number, 25, 100, 10, f"e{number}") for number in range(events)]
    records = [
        (f"{number}.{site.code}.{letter}", record(counts(letter, site), site.id(letter), later_s=3600 * number))
        for number in range(events)
        for site in sites
        for letter in "NE"
    ]
    return [*records, ("s.xml", to_stationxml(sites)), ("e.xml", to_quakeml(origins))]


def opened(given):
    archive = read_archive(*given)
    return archive, measure(archive)
