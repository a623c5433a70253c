"""Epicentral distance on the WGS84 ellipsoid. Distances on a sphere are in ``quakemag.geography``."""

import math

_EQUATOR_KM, _FLATTENING = 6378.137, 1 / 298.257223563


def ellipsoid_km(from_latitude: float, from_longitude: float, to_latitude: float, to_longitude: float) -> float:
    """Lambert's formula for long lines, which is good to about 10 m over thousands of kilometres."""
    first, second = (
        math.atan((1 - _FLATTENING) * math.tan(math.radians(each))) for each in (from_latitude, to_latitude)
    )
    middle, half = (first + second) / 2, (second - first) / 2
    across = math.radians(to_longitude - from_longitude) / 2
    haversine = min(math.sin(half) ** 2 + math.cos(first) * math.cos(second) * math.sin(across) ** 2, 1 - 1e-12)
    if haversine <= 0:
        return 0.0
    angle = 2 * math.asin(math.sqrt(haversine))
    x = (angle - math.sin(angle)) * (math.sin(middle) * math.cos(half)) ** 2 / (1 - haversine)
    y = (angle + math.sin(angle)) * (math.cos(middle) * math.sin(half)) ** 2 / haversine
    return _EQUATOR_KM * (angle - _FLATTENING / 2 * (x + y))
