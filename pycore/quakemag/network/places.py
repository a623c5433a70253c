"""Where the stations are."""

from dataclasses import replace

import numpy as np

from quakemag import yunnan
from quakemag.geography import destination_deg
from quakemag.grouping import group_median
from quakemag.readings import Readings, Stations
from quakemag.units import convert_distance


def locate_stations(readings: Readings, listed: Stations | None = None) -> Stations:
    """Return the report's stations with coordinates.

    They come from the first that has them: ``listed``, the file, the Yunnan list, or the file's distances and azimuths.
    """
    stations, events = readings.stations, readings.events
    rows = np.flatnonzero(~np.isnan(readings.azimuth_deg))
    derived = destination_deg(
        events.latitude[readings.event[rows]],
        events.longitude[readings.event[rows]],
        convert_distance(readings.distance_km[rows], "km", "deg"),
        readings.azimuth_deg[rows],
    )
    places = np.column_stack([group_median(readings.station[rows], degrees, len(stations)) for degrees in derived])
    for source in (yunnan.stations(), stations, listed):
        if source is None:
            continue
        known = np.column_stack([source.latitude, source.longitude])
        for row, index in enumerate(source.find(stations)):
            if index is not None and not np.isnan(known[index]).any():
                places[row] = known[index]
    return replace(stations, latitude=places[:, 0], longitude=places[:, 1])
