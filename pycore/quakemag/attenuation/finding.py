"""The Yunnan study's link between attenuation and magnitude, worked out from its published table."""

from dataclasses import dataclass

import numpy as np

from quakemag import yunnan


@dataclass(frozen=True)
class LowShare:
    """Of the stations with a published mean deviation, how many have one below zero."""

    low: int
    stations: int


def stations_reading_low(region: str, *, own_events_only: bool = False) -> LowShare:
    """For the stations that stand in a region. A station's cells are pooled by their sample counts."""
    totals: dict[str, float] = {}
    for cell in yunnan.published_table().values():
        wanted = cell.station_region == region and (cell.event_region == region or not own_events_only)
        if wanted and not np.isnan(cell.mean_deviation):
            totals[cell.station] = totals.get(cell.station, 0) + cell.mean_deviation * cell.n
    return LowShare(sum(total < -1e-9 for total in totals.values()), len(totals))
