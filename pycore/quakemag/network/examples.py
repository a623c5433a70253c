"""A template for users' own tables, and a simulated report to try the app with."""

import numpy as np

from quakemag import yunnan
from quakemag.geography import distance_and_azimuth_deg
from quakemag.scales import get_scale
from quakemag.units import convert_amplitude, convert_distance

TEMPLATE_CSV = (
    "event,network,station,magnitude,type,amplitude (um),period (s),distance (km)\r\n"
    "example-1,XX,AAA,6.0,Ms,10,20,5560\r\n"
    "example-1,XX,BBB,6.2,Ms,26,16,3340\r\n"
    "example-1,XX,CCC,5.9,Ms,4.3,20,7780\r\n"
    "example-2,XX,AAA,5.1,Ms,3.3,12,2220\r\n"
    "example-2,XX,BBB,5.4,Ms,17,10,1110\r\n"
).encode("utf-8-sig")

_SCATTER = 0.18
_HEADER = "event,origin time,latitude,longitude,depth (km),network,station,distance (km),azimuth,amplitude (nm),ML"


def simulated_csv(*, events: int = 1000, seed: int = 2020) -> bytes:
    """Invented events of 2010–2017, read at the Yunnan stations with the published deviations and a scatter of 0.18.

    Each station records events of a region as often, relative to the others, as the published counts say. Where the
    table has a dash, the deviation is zero. Amplitudes are those that table R13 turns into the magnitudes.
    """
    random, stations, table = np.random.default_rng(seed), yunnan.stations(), yunnan.published_table()
    cells = [[table[code, region] for code in stations.code] for region in yunnan.REGION_NAMES]
    bias = np.nan_to_num([[cell.mean_deviation for cell in row] for row in cells])
    counts = np.array([[cell.n for cell in row] for row in cells])

    latitude, longitude = np.round([random.uniform(22, 28, events), random.uniform(98, 105, events)], 2)
    region = yunnan.regions().locate(latitude, longitude).astype(int) - 1
    time = np.datetime64("2010-01-01T00:00:00") + np.sort(random.integers(0, 8 * 365 * 86_400, events))
    true_magnitude, depth_km = 2.5 + np.minimum(random.exponential(0.9, events), 2.4), random.integers(5, 25, events)

    chance = 0.95 * counts / counts.max(axis=1, keepdims=True)
    event, station = np.nonzero(random.random((events, len(stations))) < chance[region])
    magnitude = true_magnitude[event] + bias[region[event], station] + random.normal(0, _SCATTER, len(event))
    distance_deg, azimuth = distance_and_azimuth_deg(
        latitude[event], longitude[event], stations.latitude[station], stations.longitude[station]
    )
    distance_km = np.round(convert_distance(distance_deg, "deg", "km") + 0.05, 1)
    amplitude_um = 10 ** (magnitude - get_scale("ml-china-r13").magnitude(1, distance=distance_km))

    origins = zip(time.astype(str), latitude.tolist(), longitude.tolist(), depth_km.tolist(), strict=True)
    starts = ["simulated-{:04},{},{},{},{},YN".format(number, *origin) for number, origin in enumerate(origins, 1)]
    columns = (
        event,
        stations.code[station],
        distance_km,
        azimuth,
        convert_amplitude(amplitude_um, "um", "nm"),
        magnitude,
    )
    lines = [
        "{},{},{},{:.0f},{:.1f},{:.1f}".format(starts[index], *rest)
        for index, *rest in zip(*(column.tolist() for column in columns), strict=True)
    ]
    return "\n".join([_HEADER, *lines, ""]).encode()
