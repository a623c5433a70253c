"""Rates of the search for steps, on simulated networks of 12 stations and 200 events with a scatter of 0.2.

Each trial has its own seed. `python -m tests.network.test_changes` prints the rates over many more of them.
"""

import numpy as np

from quakemag.network import deviations, station_magnitudes
from quakemag.network.attention import find_step
from quakemag.readings import Events, Readings, Stations

EVENTS, STATIONS = 200, 12


def steps_found(seed, correlation, step=0.0):
    """For each station. Its noise is correlated from one of its readings to the next, and the first has the step."""
    random = np.random.default_rng(seed)
    seen, noise = random.random((EVENTS, STATIONS)) < 0.7, random.normal(0, 0.2, (EVENTS, STATIONS))
    for event in range(1, EVENTS):
        following = correlation * noise[event - 1] + np.sqrt(1 - correlation**2) * noise[event]
        noise[event] = np.where(seen[event], following, noise[event - 1])
    noise[120:, 0] += step
    event, station = np.nonzero(seen)
    days = np.datetime64("2020-01-01") + np.arange(EVENTS)
    readings = Readings.of(
        len(event),
        events=Events.of(
            EVENTS, id=days.astype(str), time=days, latitude=25, longitude=random.uniform(98, 104, EVENTS)
        ),
        stations=Stations.of(STATIONS, code=[f"S{index}" for index in range(STATIONS)]),
        types=["ML"],
        files=["simulated"],
        event=event,
        station=station,
        reported=3 + noise[seen],
    )
    result = deviations(station_magnitudes(readings))
    return [
        bool(find_step(result, np.flatnonzero(result.station == index))) for index in range(1 if step else STATIONS)
    ]


def rate(correlation, step, seeds):
    return np.mean([steps_found(seed, correlation, step) for seed in seeds])


def test_correlated_deviations_are_seldom_taken_for_a_step():
    assert rate(0.5, 0, range(150)) < 0.01


def test_a_doubled_gain_is_still_found():
    assert rate(0, 0.3, range(1000, 1100)) >= 0.95
    assert rate(0.5, 0.3, range(2000, 2100)) > 0.5


if __name__ == "__main__":
    for number, case in enumerate([(0, 0), (0.5, 0), (0, 0.3), (0.5, 0.3)], 1):
        print(
            f"correlation {case[0]}, step {case[1]}: {rate(*case, range(10_000 * number, 10_000 * number + 1000)):.2%}"
        )
