"""Reads what quakemag adds to its own QuakeML, where the standard has no place for it: see docs/bulletins.md."""

import math
from collections.abc import Mapping
from enum import IntEnum
from typing import TypeVar

import numpy as np

from quakemag.files.xml_records import XmlRecord
from quakemag.readers.bulletins import quantities
from quakemag.readers.bulletins.bulletin import Bulletin
from quakemag.readers.collect import BulletinOrigin, BulletinReading
from quakemag.readings import Component

STAND_IN_ENDING = "/stand-in-origin"
"""Ends the id of an origin that was written only because the schema needs one. Ids outlast extensions."""
STAND_IN_TIME = np.datetime64(0, "ms")

_Code = TypeVar("_Code", bound=IntEnum)


def extension_of(record: XmlRecord | None) -> Mapping[str, str]:
    """Return the attributes of the record's extension, which are none in other programs' files."""
    return record.attributes("quakemag") if record else {}


def without_made_up_values(origin: BulletinOrigin) -> BulletinOrigin:
    """Return the origin without the time or the place that a stand-in was given for want of one."""
    if not origin.id.endswith(STAND_IN_ENDING):
        return origin
    if origin.time == STAND_IN_TIME:
        origin = origin._replace(time=None)
    if (origin.latitude, origin.longitude) == (0, 0):
        origin = origin._replace(latitude=math.nan, longitude=math.nan)
    return origin


def partial_origin(out: Bulletin, event: XmlRecord, id: str, time: np.datetime64 | None) -> BulletinOrigin:
    """Return what is known of an event that is not located, in place of the origin ``id`` that stands in for it."""
    known = extension_of(event)
    return BulletinOrigin(
        id,
        time,
        out.number(known.get("latitude", ""), quantities.LATITUDE, event.line),
        out.number(known.get("longitude", ""), quantities.LONGITUDE, event.line),
        out.number(known.get("depthKm", ""), quantities.DEPTH_KM, event.line),
        depth_assumed=known.get("depthAssumed") == "true",
    )


def completed(out: Bulletin, entry: BulletinReading, known: Mapping[str, str]) -> BulletinReading:
    """Return the reading with what its extension adds, and give its station any place."""

    def number(name: str, quantity: quantities.Quantity) -> float:
        return out.number(known[name], quantity, entry.line) if name in known else math.nan

    component = _member(known.get("component", ""), entry.component)
    is_doubled = entry.type == "MLv" and component is Component.VERTICAL
    entry = entry._replace(
        network=known.get("network", entry.network),
        station=known.get("station", entry.station),
        type=known.get("type", entry.type),
        amplitude=entry.amplitude / 2 if is_doubled else entry.amplitude,
        motion=_member(known.get("motion", ""), entry.motion),
        component=component,
        set_aside=_member(known.get("setAside", ""), entry.set_aside),
        distance_km=number("epicentralKm", quantities.DISTANCE_KM),
        azimuth_deg=number("azimuth", quantities.AZIMUTH_DEG),
        hypocentral_km=number("hypocentralKm", quantities.DISTANCE_KM),
        trace_gain=number("traceGain", quantities.GAIN),
        is_listed=True,
    )
    latitude, longitude = number("latitude", quantities.LATITUDE), number("longitude", quantities.LONGITUDE)
    out.place_known({(entry.network, entry.station): (latitude, longitude, number("elevationM", quantities.HEIGHT_M))})
    return entry


def _member(name: str, default: _Code) -> _Code:
    """Return the member of that name from the enumeration of ``default``, or else ``default``."""
    return type(default).__members__.get(name.upper(), default)
