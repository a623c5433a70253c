"""How the joint solution, with its five-fold test, grows from the Yunnan study's size to ten times that."""

import time
import tracemalloc

import numpy as np

from quakemag.calibration import calibrate
from quakemag.network import deviations, station_magnitudes
from quakemag.readings import Events, Motion, Readings, Stations

STATIONS, STATIONS_PER_EVENT = 47, 10.2


def simulate(events: int) -> Readings:
    random = np.random.default_rng(1)
    event, station = np.nonzero(random.random((events, STATIONS)) < STATIONS_PER_EVENT / STATIONS)
    magnitude = random.uniform(2, 5, events)[event] + random.normal(0, 0.2, STATIONS)[station]
    magnitude += random.normal(0, 0.2, len(event))
    distance_km = random.uniform(10, 400, len(event))
    return Readings.of(
        len(event),
        events=Events.of(events, id=[str(number) for number in range(events)]),
        stations=Stations.of(STATIONS, code=[f"S{number}" for number in range(STATIONS)]),
        types=["ML"],
        files=["simulated"],
        event=event,
        station=station,
        reported=magnitude,
        amplitude=10 ** (magnitude + 2) / distance_km**1.3,
        motion=Motion.WOOD_ANDERSON,
        hypocentral_km=distance_km,
    )


def main() -> None:
    reports = [simulate(events) for events in (8_089, 80_890)]
    results = [deviations(station_magnitudes(readings)) for readings in reports]
    for curve in (None, "nodes"):
        seconds = []
        for readings, result in zip(reports, results, strict=True):
            start = time.process_time()
            calibrate(result, readings, curve)
            seconds.append(time.process_time() - start)
            tracemalloc.start()
            calibrate(result, readings, curve)
            peak_mb = tracemalloc.get_traced_memory()[1] / 1e6
            tracemalloc.stop()
            print(f"curve {curve}: {len(readings):,} readings, {seconds[-1]:.2f} s, peak {peak_mb:.0f} MB")
        print(f"curve {curve}: ten times the readings take {seconds[1] / seconds[0]:.1f} times as long")


if __name__ == "__main__":
    main()
