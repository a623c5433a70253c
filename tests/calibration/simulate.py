"""Simulated networks whose true corrections and curve are known."""

import numpy as np

from quakemag.network import Settings, deviations, station_magnitudes
from quakemag.readers import read

BIASES = np.array([0.4, 0.25, 0.1, 0.0, -0.05, -0.15, -0.25, -0.3])
NAMES = [f"XX.S{index}" for index in range(len(BIASES))]


def true_curve(distance_km):
    """−lg A₀."""
    return 1.5 * np.log10(distance_km / 100) + 0.001 * (distance_km - 100) + 3


def chain_csv(events=400, noise=0.1, seed=1, biases=BIASES):
    """Each event is seen by three neighbours in a row of stations, which biases mean deviations."""
    random = np.random.default_rng(seed)
    event = np.repeat(np.arange(events), 3)
    station = (random.integers(0, len(biases) - 2, events)[:, None] + np.arange(3)).ravel()
    distance_km = random.uniform(5, 300, len(event)).round(1)
    magnitude = random.uniform(2, 4, events)[event] + biases[station] + random.normal(0, noise, len(event))
    rows = zip(event, station, magnitude, 10 ** (magnitude - true_curve(distance_km)), distance_km, strict=True)
    lines = ["e{},XX,S{},{:.6f},{:.7g},{}".format(*row) for row in rows]
    return "\n".join(["event,network,station,ML,amplitude (wa-mm),hypocentral_km", *lines, ""])


def analyse(text, **settings):
    readings = read(("simulated.csv", text.encode())).readings
    return deviations(station_magnitudes(readings), Settings(**settings)), readings
