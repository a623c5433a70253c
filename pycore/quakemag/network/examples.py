"""A template for users' own tables, and a simulated report to try the app with."""

import numpy as np

from quakemag.scales import get_scale

TEMPLATE_CSV = (
    "event,network,station,magnitude,type,amplitude (um),period (s),distance (km)\r\n"
    "example-1,XX,AAA,6.0,Ms,10,20,5560\r\n"
    "example-1,XX,BBB,6.2,Ms,26,16,3340\r\n"
    "example-1,XX,CCC,5.9,Ms,4.3,20,7780\r\n"
    "example-2,XX,AAA,5.1,Ms,3.3,12,2220\r\n"
    "example-2,XX,BBB,5.4,Ms,17,10,1110\r\n"
).encode("utf-8-sig")

SIMULATED_BIASES = (0.02, -0.05, 0.34, 0.0, -0.08, 0.11, -0.29, 0.04, -0.02, 0.16, -0.17, -0.06)
"""What each simulated station adds to the true magnitude. They sum to zero."""


def simulated_csv(*, events: int = 60, seed: int = 17740) -> bytes:
    """Surface-wave readings of invented events at invented stations, with a scatter of 0.12."""
    random, scale = np.random.default_rng(seed), get_scale("ms-gb17740")
    event, station = np.nonzero(random.random((events, len(SIMULATED_BIASES))) < 0.75)
    magnitude = (
        random.uniform(5, 7, events)[event] + np.take(SIMULATED_BIASES, station) + random.normal(0, 0.12, len(event))
    )
    distance_deg = np.round(random.uniform(20, 100, events)[event] + random.uniform(-8, 8, len(event)), 1)
    period_s = np.round(random.uniform(14, 20, len(event)), 1)
    amplitude_um = 10 ** (magnitude - scale.magnitude(1, period_s=period_s, distance=distance_deg))
    rows = zip(event + 1, station + 1, amplitude_um, period_s, distance_deg, strict=True)
    lines = ["simulated-{:02},SIM,S{:02},{:.4g},{},{}".format(*row) for row in rows]
    return "\n".join(["event,network,station,amplitude (um),period (s),distance (deg)", *lines, ""]).encode()
