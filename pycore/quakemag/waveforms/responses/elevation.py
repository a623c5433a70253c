"""The elevation of a sensor that lies below the surface."""

import math

_DEEPEST_M = 13_000
"""No borehole is deeper, so a larger depth is a placeholder, such as ObsPy's 123456."""


def sensor_elevation_m(station_m: float, channel_m: float, depth_m: float) -> float:
    """The sensor's height above sea level in m, from its station's and channel's elevations and its depth, or NaN.

    A channel's elevation is meant to be the sensor's. Where it only repeats the station's, the depth is taken off.
    """
    surface_m = station_m if math.isnan(channel_m) else channel_m
    return surface_m - depth_m if surface_m == station_m and 0 < depth_m <= _DEEPEST_M else surface_m
