"""The direct solver against a dense ``numpy.linalg.lstsq`` at each frequency: ``python -m benchmarks.attenuation``.

The size is the Yunnan study's, 79 events at 47 stations and 30 frequencies, and then ten times the events. Times are
CPU times on one thread, the best of a few runs. Both solvers start from the same spectra, and must find the same c.
"""

import os

# Idle BLAS threads spin, which would count as the dense solver's CPU time.
os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import time
from collections.abc import Callable

import numpy as np

from quakemag.attenuation import YUNNAN_MODELS, Spectra, Spreading
from quakemag.attenuation.direct import System, solve_direct
from quakemag.grouping import Floats

TARGET = 10
_EVENTS, _STATIONS, _FREQUENCIES, _RECORDED = 79, 47, 30, 0.25


def simulate(events: int, missing: float) -> Spectra:
    random = np.random.default_rng(0)
    event, station = np.nonzero(random.random((events, _STATIONS)) < _RECORDED)
    km, hz = random.uniform(20, 300, (len(event), 1)), np.geomspace(1, 20, _FREQUENCIES)
    level = Spreading().lg_factor(km) + YUNNAN_MODELS["1"].lg_absorption(hz, km)
    amplitude = 10 ** (level + random.normal(0, 0.15, level.shape))
    amplitude[random.random(level.shape) < missing] = np.nan
    names = {"event": event.astype(str).astype(object), "station": station.astype(str).astype(object)}
    return Spectra(**names, hypocentral_km=km[:, 0], frequency_hz=hz, amplitude=amplitude)  # type: ignore[arg-type]


def direct(spectra: Spectra) -> Floats:
    return solve_direct(System.of(spectra, Spreading())).c_per_km


def dense(spectra: Spectra) -> Floats:
    system = System.of(spectra, Spreading())
    sources, sites = np.eye(len(system.events))[system.event], np.eye(len(system.stations))[system.station]
    design = np.column_stack([system.path, sources, sites])
    pairs = zip(system.level, system.weight > 0, strict=True)
    return np.array([np.linalg.lstsq(design[given], level[given])[0][0] for level, given in pairs])


def best(solver: Callable[[Spectra], Floats], spectra: Spectra, runs: int) -> tuple[float, Floats]:
    times = []
    for _ in range(runs):
        start = time.process_time()
        c_per_km = solver(spectra)
        times.append(time.process_time() - start)
    return min(times), c_per_km


def main() -> int:
    print(f"{'events':>7}{'missing':>9}{'spectra':>9}{'direct ms':>11}{'dense ms':>10}{'ratio':>8}")
    ratios, times = [], []
    for events, missing, runs in ((_EVENTS, 0.0, 5), (_EVENTS, 0.05, 5), (10 * _EVENTS, 0.05, 1)):
        spectra = simulate(events, missing)
        (own_s, own), (other_s, other) = best(direct, spectra, 9), best(dense, spectra, runs)
        np.testing.assert_allclose(own, other, rtol=1e-6)
        ratios.append(other_s / own_s)
        times.append((own_s, other_s))
        print(f"{events:7}{missing:9.0%}{len(spectra):9}{1e3 * own_s:11.1f}{1e3 * other_s:10.0f}{ratios[-1]:8.0f}")
    growth = np.divide(times[2], times[1])
    print(f"Ten times the events takes {growth[0]:.0f} times as long, and {growth[1]:.0f} times for the dense solver.")
    return int(min(ratios) < TARGET)


if __name__ == "__main__":
    raise SystemExit(main())
