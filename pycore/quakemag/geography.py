"""Distances and directions on a spherical Earth. Coordinates are in degrees, as numbers or arrays."""

import numpy as np
from numpy.typing import ArrayLike

from quakemag.grouping import Floats

__all__ = ["distance_and_azimuth_deg"]


def distance_and_azimuth_deg(
    from_latitude: ArrayLike, from_longitude: ArrayLike, to_latitude: ArrayLike, to_longitude: ArrayLike
) -> tuple[Floats, Floats]:
    """The great-circle distance, and the direction in which it starts, clockwise from north."""
    start, end = np.radians(from_latitude), np.radians(to_latitude)
    across = np.radians(np.subtract(to_longitude, from_longitude))
    east = np.cos(end) * np.sin(across)
    north = np.cos(start) * np.sin(end) - np.sin(start) * np.cos(end) * np.cos(across)
    along = np.sin(start) * np.sin(end) + np.cos(start) * np.cos(end) * np.cos(across)
    return np.degrees(np.arctan2(np.hypot(east, north), along)), np.degrees(np.arctan2(east, north)) % 360
