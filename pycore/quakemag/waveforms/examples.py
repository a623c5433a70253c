"""A simulated earthquake at six simulated stations, whose true magnitude is known."""

import math

import numpy as np

from quakemag.geography import destination_deg
from quakemag.grouping import Floats
from quakemag.scales import Instrument, get_scale
from quakemag.units import KM_PER_DEGREE
from quakemag.waveforms.origins import Origin, parse_time
from quakemag.waveforms.processing.instruments import SEISMOGRAPHS
from quakemag.waveforms.processing.peaks import Swings
from quakemag.waveforms.synthetic import SimulatedStation, to_quakeml, to_stationxml
from quakemag.waveforms.travel_times import Path, Place, find_path

EXAMPLE_MAGNITUDE = 3.8
"""IASPEI ML. It is the mean of the stations that are not clipped, each of which is off by its site's share."""
EXAMPLE_ORIGIN = Origin(parse_time("2024-03-01T06:30:00"), 25.6, 100.2, 11, "simulated", EXAMPLE_MAGNITUDE, "ML")

# Code, distance in km, azimuth, and how much the site adds to the magnitude. The nearest one clips.
_SITES = (
    ("SIM1", 9, 300, 0.2),
    ("SIM2", 38, 40, 0.12),
    ("SIM3", 67, 165, -0.15),
    ("SIM4", 96, 250, 0.05),
    ("SIM5", 131, 95, -0.08),
    ("SIM6", 172, 345, 0.06),
)
_BEFORE_S, _AFTER_S = 20, 100
_CORNER_HZ = 3.0
_NOISE_M_S = 1e-7


def example_files() -> list[tuple[str, bytes]]:
    """miniSEED, StationXML and QuakeML, by name."""
    origin, random = EXAMPLE_ORIGIN, np.random.default_rng(7)
    stations, records = [], []
    for code, distance_km, azimuth_deg, site in _SITES:
        place = destination_deg(origin.latitude, origin.longitude, distance_km / KM_PER_DEGREE, azimuth_deg)
        station = SimulatedStation(code, round(float(place[0]), 4), round(float(place[1]), 4), counts_per_m_s=5e9)
        path = find_path(origin, Place(station.latitude, station.longitude))
        apart = random.uniform(-0.06, 0.06)
        for component, offset in (("Z", -0.25), ("N", apart), ("E", -apart)):
            velocity = local_velocity(
                path,
                EXAMPLE_MAGNITUDE + site + offset,
                station.rate_hz,
                random,
                p_share=0.5 if component == "Z" else 0.2,
            )
            records.append(station.record(component, origin.time_s - _BEFORE_S, velocity))
        stations.append(station)
    return [
        ("simulated.mseed", b"".join(records)),
        ("simulated-stations.xml", to_stationxml(stations)),
        ("simulated-event.xml", to_quakeml([origin])),
    ]


def local_velocity(
    path: Path, magnitude: float, rate_hz: float, random: np.random.Generator, *, p_share: float = 0.2
) -> Floats:
    """Ground velocity in m/s from 20 s before the origin to 100 s after it, which gives this IASPEI ML.

    P and S are bursts of noise with Brune's spectrum, less what the path absorbs.
    """
    times_s = np.arange(round((_BEFORE_S + _AFTER_S) * rate_hz)) / rate_hz - _BEFORE_S
    frequency_hz = np.fft.rfftfreq(len(times_s), 1 / rate_hz)[1:]
    absorbed = np.exp(-math.pi * frequency_hz * (0.03 + path.s_s / (220 * frequency_hz**0.5)))
    shape = frequency_hz / (1 + (frequency_hz / _CORNER_HZ) ** 2) * absorbed / np.hypot(1, (0.4 / frequency_hz) ** 2)

    def noise() -> Floats:
        samples = np.fft.irfft(np.append(0, shape * np.exp(1j * random.uniform(0, math.tau, len(shape)))), len(times_s))
        return np.asarray(samples / samples.std())

    def burst(start_s: float, length_s: float) -> Floats:
        since = np.maximum(times_s - start_s, 0) / length_s
        return noise() * -np.expm1(-8 * since) * (np.exp(-since) + 0.15 * np.exp(-since / 5))

    length_s = 1 + path.hypocentral_km / 50
    velocity = p_share * burst(path.p_s, length_s) + burst(path.s_s, length_s)
    written = np.fft.rfft(velocity)[1:] * SEISMOGRAPHS[Instrument.WOOD_ANDERSON].from_velocity(frequency_hz)
    trace = np.fft.irfft(np.append(0, written), 4 * len(times_s)) * 4
    wanted_nm = get_scale("ml-iaspei").amplitude_for(magnitude, distance=path.epicentral_km, depth_km=path.depth_km)
    factor = wanted_nm * 1e-9 / float(Swings.of(trace, -_BEFORE_S, 4 * rate_hz).amplitude.max())
    return velocity * factor + _NOISE_M_S * noise()
