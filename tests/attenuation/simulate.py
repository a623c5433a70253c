"""Spectra made straight from the physics, with none of the package's formulas."""

import numpy as np

from quakemag.attenuation import Spectra

YUNNAN = {"1": (251.3, 0.4147), "2": (102.6, 0.6767), "3": (216.9, 0.5009)}
IRAN_OPTIONS = "--spreading 1,-0.2,0.5 --hinges 70,150 --vs 3.5 --band 0.4,15 --min-stations 1 --min-events 1"


def spreading(r):
    return np.where(r < 67.5, 1 / r, np.where(r < 112.5, 1 / 67.5, np.sqrt(112.5 / r) / 67.5))


def simulate(q0=251.3, eta=0.4147, *, seed=0, events=32, stations=20, frequencies=12, scatter=0.0, vs=3.5):
    """Gives the spectra, and the true sites and sources. Errors are partly shared by a path's frequencies."""
    random = np.random.default_rng(seed)
    f = np.geomspace(1, 20, frequencies)
    event_at, station_at = random.uniform(0, 300, (events, 1, 2)), random.uniform(0, 300, (stations, 2))
    all_r = np.sqrt(((event_at - station_at) ** 2).sum(axis=-1) + 10**2)
    i, j = np.nonzero(random.random(all_r.shape) < 0.45)
    r = all_r[i, j][:, None]
    site = 10 ** (random.normal(0, 0.2, (stations, 1)) + random.normal(0, 0.08, (stations, frequencies)))
    source = 10 ** random.uniform(3, 4.5, (events, 1)) / (1 + (f / random.uniform(2, 8, (events, 1))) ** 2)
    amplitude = source[i] * spreading(r) * np.exp(-np.pi * f * r / (q0 * f**eta * vs)) * site[j]
    errors = 0.7 * random.normal(size=r.shape) + 0.7 * random.normal(size=amplitude.shape)
    amplitude *= 10 ** (scatter * random.uniform(0.5, 1.5, (events, 1))[i] * errors)
    spectra = Spectra(
        event=np.array([f"E{n:04}" for n in i], dtype=object),
        station=np.array([f"S{n:02}" for n in j], dtype=object),
        hypocentral_km=r[:, 0],
        frequency_hz=f,
        amplitude=amplitude,
    )
    return spectra, site, source


def rows(spectra):
    return zip(spectra.event, spectra.station, spectra.hypocentral_km.tolist(), spectra.amplitude.tolist(), strict=True)


def wide_csv(spectra, header="event,station,distance_km", column="{}"):
    lines = [",".join([header, *map(column.format, spectra.frequency_hz)])]
    lines += [",".join(map(str, (event, station, r, *values))) for event, station, r, values in rows(spectra)]
    return "wide.csv", "\n".join(lines).encode()


def long_csv(spectra, header="event,station,distance_km,frequency,amplitude"):
    lines = [
        f"{event},{station},{r},{f},{value}"
        for event, station, r, values in rows(spectra)
        for f, value in zip(spectra.frequency_hz, values, strict=True)
    ]
    return "long.csv", "\n".join([header, *lines]).encode()
