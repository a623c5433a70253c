"""Distances and directions on a spherical Earth. Coordinates are in degrees, as numbers or arrays."""

import numpy as np
from numpy.typing import ArrayLike

from quakemag.grouping import Floats

__all__ = ["destination_deg", "distance_and_azimuth_deg"]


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


def destination_deg(
    latitude: ArrayLike, longitude: ArrayLike, distance_deg: ArrayLike, azimuth_deg: ArrayLike
) -> tuple[Floats, Floats]:
    """The latitude and longitude reached by going so far in that direction."""
    start, distance, azimuth = np.radians(latitude), np.radians(distance_deg), np.radians(azimuth_deg)
    height = np.clip(np.sin(start) * np.cos(distance) + np.cos(start) * np.sin(distance) * np.cos(azimuth), -1, 1)
    across = np.arctan2(np.sin(azimuth) * np.sin(distance) * np.cos(start), np.cos(distance) - np.sin(start) * height)
    return np.degrees(np.arcsin(height)), (np.add(longitude, np.degrees(across)) + 180) % 360 - 180
