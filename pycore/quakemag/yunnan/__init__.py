"""The Yunnan study's published table, with its stations and regions.

Xu Yaji, Yang Jingqiong & Qin Min, 云南地区S波非弹性衰减与ML震级测定研究, 中国地震 36(1).

The deviations are the paper's. The region outlines are a coarse sketch, derived to put all 47 stations in the paper's
regions; their outer edge is a box, not a border. Station coordinates are derived from bulletin distances and azimuths,
and are good to about 2 km, except WES (4 km), GOS (12 km) and ZAT (14 km).
"""

import csv
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any, SupportsIndex

from quakemag.messages import Phrase
from quakemag.readings import Stations
from quakemag.regions import Regions

__all__ = ["CITATION", "MAGNITUDE_RANGE", "REGION_NAMES", "PublishedCell", "published_table", "regions", "stations"]

CITATION = "Xu Yaji, Yang Jingqiong & Qin Min, 云南地区S波非弹性衰减与ML震级测定研究, 中国地震 36(1)"
MAGNITUDE_RANGE = (3.0, 5.0)
"""The ML for which the table holds."""


class Yunnan:
    west = Phrase("Region 1, west", "1 区（西部）")
    central = Phrase("Region 2, central", "2 区（中部）")
    east = Phrase("Region 3, east", "3 区（东部）")


REGION_NAMES = {"1": Yunnan.west, "2": Yunnan.central, "3": Yunnan.east}


@dataclass(frozen=True)
class PublishedCell:
    """One station's mean deviation for the events in one region.

    Attributes
    ----------
    station : str
        The station's code.
    station_region, event_region : {"1", "2", "3"}
        Where the station stands, and where the epicentres lie.
    mean_deviation : float
        Station ML minus network ML. It is NaN where the paper shows a dash for too few samples.
    n : int
        The number of samples.
    """

    station: str
    station_region: str
    event_region: str
    mean_deviation: float
    n: int


@cache
def published_table() -> Mapping[tuple[str, str], PublishedCell]:
    """Give the paper's table of mean ML deviations.

    Returns
    -------
    mapping
        A ``PublishedCell`` by station code and the region of the epicentre, in the paper's order.

    Examples
    --------
    >>> len({station for station, region in published_table()})
    47
    """
    return {
        (station, region): PublishedCell(station, home, region, float(deviation or "nan"), int(count))
        for station, home, region, deviation, count in _rows("yunnan_ml_deviations.csv")
    }


class _StudyRegions(Regions):
    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        """Pickle by reference, since results recognise the study's regions by identity."""
        return (regions, ()) if self is regions() else super().__reduce_ex__(protocol)


@cache
def regions() -> Regions:
    """Give a coarse sketch of the study's three regions.

    Returns
    -------
    Regions
        Named ``"1"`` (west), ``"2"`` (central) and ``"3"`` (east).
    """
    return _StudyRegions.from_geojson(_text("yunnan_regions.geojson"))


@cache
def stations() -> Stations:
    """Give the study's stations.

    Returns
    -------
    Stations
        Their codes and derived coordinates in degrees, most of them good to about 2 km.
    """
    network, code, latitude, longitude, _ = zip(*_rows("yunnan_stations.csv"), strict=True)
    return Stations.of(len(code), network=network, code=code, latitude=latitude, longitude=longitude)


def _text(name: str) -> str:
    return (files(__name__) / "data" / name).read_text(encoding="utf-8")


def _rows(name: str) -> list[list[str]]:
    return list(csv.reader(_text(name).splitlines()))[1:]
