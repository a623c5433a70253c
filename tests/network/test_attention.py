"""On simulated networks of 12 stations and 200 events, with a scatter of 0.2."""

import numpy as np
import pytest

from quakemag.network import deviations, needing_attention, station_magnitudes
from quakemag.readings import Events, Readings, Stations

DAYS = np.datetime64("2020-01-01") + np.arange(200)


def findings(seed, disturb=lambda event, station, random: 0, longitude=None, heavy_tails=False):
    random = np.random.default_rng(seed)
    event, station = np.nonzero(random.random((200, 12)) < 0.7)
    noise = random.standard_t(5, len(event)) * 0.155 if heavy_tails else random.normal(0, 0.2, len(event))
    readings = Readings.of(
        len(event),
        events=Events.of(
            200,
            id=DAYS.astype(str),
            time=DAYS,
            latitude=25,
            longitude=random.uniform(98, 104, 200) if longitude is None else longitude,
        ),
        stations=Stations.of(12, code=[f"S{index}" for index in range(12)]),
        types=["ML"],
        files=["simulated"],
        event=event,
        station=station,
        reported=random.uniform(2, 5, 200)[event] + noise + disturb(event, station, random),
    )
    return needing_attention(deviations(station_magnitudes(readings)))


def test_a_doubled_gain_is_found_with_its_date_and_size():
    steps = [
        [
            found
            for found in findings(seed, lambda event, station, _: 0.3 * (station == 4) * (event >= 120))
            if found.kind == "step"
        ]
        for seed in range(100)
    ]
    right = [found for trial in steps for found in trial if found.station == "S4"]
    assert len(right) >= 95
    assert sum(map(len, steps)) - len(right) <= 2
    assert np.mean([found.size for found in right]) == pytest.approx(0.3, abs=0.02)
    assert np.percentile([abs(found.time - DAYS[120]) / np.timedelta64(1, "D") for found in right], 90) <= 10


@pytest.mark.parametrize("heavy_tails", [False, True])
def test_sound_stations_raise_few_false_alarms(heavy_tails):
    assert sum(len(findings(seed, heavy_tails=heavy_tails)) for seed in range(150)) <= 0.005 * 150 * 12


def test_a_swarm_in_a_new_place_is_no_step():
    longitude = np.where(np.arange(200) >= 150, 110.5, 100.5)
    found = findings(1, lambda event, station, _: 0.5 * (station == 4) * (event >= 150), longitude)
    assert [finding for finding in found if finding.kind == "step"] == []


def test_bias_and_scatter_are_named():
    def disturb(event, station, random):
        return 0.5 * (station == 1) - 0.4 * (station == 2) + random.normal(0, 0.5, len(event)) * (station == 3)

    assert [(found.station, found.kind) for found in findings(2, disturb)] == [
        ("S1", "high"),
        ("S2", "low"),
        ("S3", "scatter"),
    ]
