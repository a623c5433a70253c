"""A template for users' own spectra, and simulated spectra to try the inversion with."""

import numpy as np

from quakemag import yunnan
from quakemag.attenuation.models import YUNNAN_MODELS, Spreading
from quakemag.geography import distance_and_azimuth_deg
from quakemag.units import convert_distance

TEMPLATE_CSV = (
    "event,station,hypocentral distance (km),magnitude,depth (km),region,frequency (Hz),amplitude,noise\r\n"
    "example-1,AAA,42.5,3.6,11,west,1,0.84,0.02\r\n"
    "example-1,AAA,42.5,3.6,11,west,2,0.61,0.01\r\n"
    "example-1,BBB,118.0,3.6,11,west,1,0.33,0.03\r\n"
    "example-1,BBB,118.0,3.6,11,west,2,0.19,0.01\r\n"
).encode("utf-8-sig")

STUDY_EVENTS = {"1": 32, "2": 26, "3": 21}
"""How many events the Yunnan study inverted in each region."""

_FARTHEST_KM = 300


def simulated_spectra_csv(*, seed: int = 10) -> bytes:
    """Invented events in each Yunnan region, at that region's real stations, attenuated by its published Q(f).

    Sources fall as f⁻² above a corner. Sites scatter by 0.15 in lg amplitude, paths by 0.06 and single values by 0.08.
    """
    random, stations, regions = np.random.default_rng(seed), yunnan.stations(), yunnan.regions()
    frequency_hz = np.round(np.geomspace(1, 20, 30), 3)
    home = regions.locate(stations.latitude, stations.longitude)
    level, tilt = random.normal(0, (0.15, 0.08), (len(stations), 2)).T[..., None]
    lg_site = level + tilt * np.log10(frequency_hz / 4)
    labels = ["event,network,station,hypocentral_km,magnitude,depth_km,latitude,longitude,region"]
    lines = [",".join([*labels, *(f"{prefix}{hz:g}" for prefix in ("", "noise_") for hz in frequency_hz)])]
    for region, count in STUDY_EVENTS.items():
        own = np.flatnonzero(home == region)
        places = np.transpose([stations.latitude, stations.longitude])[random.choice(own, 10 * count)]
        places = np.round(places + random.normal(0, 0.35, places.shape), 2)
        for number, (latitude, longitude) in enumerate(places[regions.locate(*places.T) == region][:count], 1):
            magnitude, depth_km = round(random.uniform(3, 4.5), 1), round(random.uniform(5, 25))
            degrees, _ = distance_and_azimuth_deg(latitude, longitude, stations.latitude[own], stations.longitude[own])
            all_km = np.round(np.hypot(degrees * convert_distance(1.0, "deg", "km"), depth_km), 1)
            near = all_km <= max(_FARTHEST_KM, np.sort(all_km)[3])
            lg_source = magnitude - np.log10(1 + (frequency_hz / 10 ** (2.1 - 0.4 * magnitude)) ** 2)
            for station, km in zip(own[near], all_km[near], strict=True):
                lg_path = Spreading().lg_factor(km) + YUNNAN_MODELS[region].lg_absorption(frequency_hz, km)
                scatter = random.normal(0, 0.06) + random.normal(0, 0.08, len(frequency_hz))
                amplitude = 10 ** (lg_source + lg_path + lg_site[station] + scatter)
                noise = 10 ** random.normal(-1.3, 0.2) / frequency_hz
                cells = [f"simulated-{region}-{number:02}", stations.network[station], stations.code[station], km]
                cells += [magnitude, depth_km, latitude, longitude, region]
                lines.append(",".join([*map(str, cells), *(f"{value:.3g}" for value in (*amplitude, *noise))]))
    return "\n".join([*lines, ""]).encode()
