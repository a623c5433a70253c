"""Writes events and their readings. ``readers/bulletins/xml_extension.py`` reads back what goes in extensions."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from quakemag import __version__
from quakemag.grouping import Floats, group_rows
from quakemag.network.averages import summarise_events
from quakemag.network.magnitudes import combine_readings, in_reported_median
from quakemag.quakeml.markup import (
    LONGEST_CODE,
    LONGEST_TYPE,
    PREFIX,
    comment,
    empty_tag,
    event_ids,
    extension,
    id_part,
    quantity,
    short_names,
    tag,
    text,
    timestamp,
)
from quakemag.readers.bulletins.xml_extension import STAND_IN_ENDING, STAND_IN_TIME
from quakemag.readings import COMPONENT_LETTERS, Component, Motion, Readings, SetAside
from quakemag.units import convert_distance

_UNITS = {Motion.DISPLACEMENT: "m", Motion.WOOD_ANDERSON: "m", Motion.VELOCITY: "m/s"}
_IASPEI_NAMES = {
    "ML": "IAML",
    "mb": "IAmb",
    "mB_BB": "IVmB_BB",
    "Ms_20": "IAMs_20",
    "Ms_BB": "IVMs_BB",
    "mb_Lg": "IAmb_Lg",
}
_UNTIMED = "The time of this reading is not known. The pick carries its distance."
_UNLOCATED = (
    "This event lacks a time or a place. QuakeML requires an origin for station magnitudes, and this stands in for it."
)
_FIRST_TIME, _LAST_TIME = np.datetime64("0001-01-02"), np.datetime64("9999-12-30")

_Row = dict[str, Any]


class ReadingDetail(NamedTuple):
    """What a measurement knows beyond its reading. Times are seconds after the origin."""

    location: str | None = None
    channel: str = ""
    time_s: float = math.nan
    window_s: tuple[float, float] | None = None
    snr: float = math.nan
    scale: str = ""
    mode: str = ""
    comments: Sequence[str] = ()


class _Reading(NamedTuple):
    """``network``, ``station`` and ``type`` are as they are written, within the schema's limits."""

    id: str
    network: str
    station: str
    type: str
    columns: _Row
    place: _Row
    """The station's columns, with its full codes."""
    full_type: str
    detail: ReadingDetail


def write_quakeml(
    readings: Readings, details: Sequence[ReadingDetail] = (), *, utc_offset_h: float = 0, id: str = PREFIX
) -> bytes:
    """Write every event, with any readings that it has.

    ``details`` has one entry for each reading, or none. ``utc_offset_h`` is that of the events' times, and ``id`` is
    the document's own.
    """
    readings = replace(readings, **_finite(readings.columns()))
    events, places = list(_rows(_finite(readings.events.columns()))), list(_rows(readings.stations.columns()))
    ids = event_ids(readings.events.id.tolist())
    networks, codes = (
        short_names(names, LONGEST_CODE) for names in (readings.stations.network, readings.stations.code)
    )
    types = short_names([*readings.types, *readings.events.magnitude_type], LONGEST_TYPE, blank="M")
    own: list[list[_Reading]] = [[] for _ in ids]
    rows = _rows(readings.columns() | _averages(readings))
    for row, detail in zip(rows, details or [ReadingDetail()] * len(readings), strict=True):
        event, place, kind = row["event"], places[row["station"]], readings.types[row["type"]]
        names = networks[place["network"]], codes[place["code"]], types[kind]
        own[event].append(_Reading(f"{ids[event]}/{len(own[event]) + 1}", *names, row, place, kind, detail))
    times = readings.events.time - np.timedelta64(round(utc_offset_h * 3600), "s")
    times[(times < _FIRST_TIME) | (times > _LAST_TIME)] = np.datetime64("NaT", "ms")
    first_of_name: dict[str, str] = {}
    written = []
    for event_id, event, time, its_readings in zip(ids, events, times, own, strict=True):
        event["time"] = time
        event["has_own_name"] = first_of_name.setdefault(event["id"], event_id) == event_id
        written.append(_event(event_id, event, its_readings, types))
    made_by = tag("creationInfo", text("author", "quakemag"), text("version", __version__))
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<q:quakeml xmlns:q="http://quakeml.org/xmlns/quakeml/1.2" xmlns="http://quakeml.org/xmlns/bed/1.2">\n'
        f"{tag('eventParameters', made_by, *written, id=id)}</q:quakeml>\n"
    ).encode()


def _finite(columns: dict[str, Any]) -> dict[str, Any]:
    """Take an infinite number as an unknown one."""
    return {
        name: np.where(np.isinf(values), np.nan, values) if values.dtype == np.float64 else values
        for name, values in columns.items()
    }


def _rows(columns: dict[str, Any]) -> Iterator[_Row]:
    for values in zip(*(column.tolist() for column in columns.values()), strict=True):
        yield dict(zip(columns, values, strict=True))


def _averages(readings: Readings) -> dict[str, Floats]:
    """For each reading, its ``weight``, and the ``mean``, ``sd`` and number of ``stations`` of its event and type."""
    if not len(readings):
        return {}
    found = combine_readings(readings)
    stations, station = found.rows, found.row_of
    counts = in_reported_median(readings) & (readings.set_aside == SetAside.NO)
    weight = counts / np.maximum(np.bincount(station, counts)[station], 1)
    event, first = group_rows(stations.event, stations.type)
    magnitudes = np.where(stations.set_aside == SetAside.NO, stations.reported, np.nan)
    mean, sd, number = (values[event[station]] for values in summarise_events(event, magnitudes, len(first)))
    return {"weight": weight, "mean": mean, "sd": sd, "stations": number}


def _is_located(event: _Row) -> bool:
    return not (np.isnat(event["time"]) or math.isnan(event["latitude"] + event["longitude"]))


def _event(id: str, event: _Row, readings: Sequence[_Reading], types: Mapping[str, str]) -> str:
    located, time = _is_located(event), event["time"]
    origin_id = f"{id}/origin" if located else f"{id}{STAND_IN_ENDING}"
    picked = [each for each in readings if located and _needs_pick(each)]
    parts = [_pick(each, time) for each in picked]
    for each in readings:
        amplitudes = _amplitudes(each, time, located=located)
        parts += [*amplitudes, _station_magnitude(each, origin_id, has_amplitude=bool(amplitudes))]
    magnitudes = _magnitudes(id, event, readings, types, origin_id if located else "")
    if located:
        parts = [text("preferredOriginID", origin_id), _origin(origin_id, event, picked), *parts]
    else:
        if not np.isnat(time):
            parts.append(comment(f"Origin time {timestamp(time)}"))
        if not all(math.isnan(each.columns["reported"]) for each in readings):
            parts.append(_stand_in_origin(origin_id, event))
    name = "" if event["id"] == id else event["id"]
    descriptions = [
        tag("description", text("text", words), text("type", kind))
        for kind, words in (("region name", event["region"]), ("earthquake name", name))
        if text("text", words)
    ]
    known = {} if located else _partial_origin(event)
    if name and event["has_own_name"]:
        known["name"] = name
    preferred = text("preferredMagnitudeID", next(iter(magnitudes), ""))
    more = extension(**known) if known else ""
    return tag("event", *descriptions, preferred, *magnitudes.values(), *parts, more, id=id)


def _origin(id: str, event: _Row, picked: Sequence[_Reading]) -> str:
    depth = quantity("depth", event["depth_km"] * 1000)
    return tag(
        "origin",
        quantity("time", timestamp(event["time"])),
        quantity("latitude", event["latitude"]),
        quantity("longitude", event["longitude"]),
        depth,
        text("depthType", "operator assigned" if depth and event["depth_assumed"] else ""),
        *map(_arrival, picked),
        id=id,
    )


def _stand_in_origin(id: str, event: _Row) -> str:
    """Write a rejected origin with a made-up time or place, since the schema gives every station magnitude both."""
    if math.isnan(event["latitude"] + event["longitude"]):
        place = quantity("latitude", 0, uncertainty=90), quantity("longitude", 0, uncertainty=180)
    else:
        place = quantity("latitude", event["latitude"]), quantity("longitude", event["longitude"])
    return tag(
        "origin",
        quantity("time", timestamp(STAND_IN_TIME if np.isnat(event["time"]) else event["time"])),
        *place,
        text("evaluationStatus", "rejected"),
        comment(_UNLOCATED),
        id=id,
    )


def _partial_origin(event: _Row) -> _Row:
    """What is known of an event that lacks a time or a place, as attributes of its extension."""
    return {
        "located": "false",
        "time": None if np.isnat(event["time"]) else timestamp(event["time"]),
        "latitude": event["latitude"],
        "longitude": event["longitude"],
        "depthKm": event["depth_km"],
        "depthAssumed": "true" if event["depth_assumed"] else None,
    }


def _magnitudes(
    id: str, event: _Row, readings: Sequence[_Reading], types: Mapping[str, str], origin_id: str
) -> dict[str, str]:
    """Write the event's magnitudes, by id: that of the catalogue's type first, then one for each type of reading.

    The file's own value is kept where there is one. Otherwise it is the mean of the stations.
    """
    by_type: dict[str, list[_Reading]] = defaultdict(list)
    if not math.isnan(event["magnitude"]):
        by_type[event["magnitude_type"]] = []
    for each in readings:
        if not math.isnan(each.columns["reported"]):
            by_type[each.full_type].append(each)
    found = {}
    for number, (name, own) in enumerate(by_type.items(), 1):
        averages = own[0].columns if own else {"mean": math.nan, "sd": math.nan, "stations": 0}
        given = [each.columns["event_magnitude"] for each in own]
        if name == event["magnitude_type"]:
            given.append(event["magnitude"])
        value = next((each for each in given if not math.isnan(each)), averages["mean"])
        if not math.isnan(value):
            found[f"{id}/magnitude/{number}"] = tag(
                "magnitude",
                quantity("mag", value, uncertainty=averages["sd"]),
                text("type", types[name]),
                text("originID", origin_id),
                _method(own[0]) if own else "",
                text("stationCount", averages["stations"] or ""),
                *(_contribution(each, value) for each in own),
                "" if types[name] == name else extension(type=name),
                id=f"{id}/magnitude/{number}",
            )
    return found


def _contribution(reading: _Reading, event_magnitude: float) -> str:
    return tag(
        "stationMagnitudeContribution",
        text("stationMagnitudeID", f"{reading.id}/magnitude"),
        text("residual", round(reading.columns["reported"] - event_magnitude, 6)),
        text("weight", reading.columns["weight"]),
    )


def _needs_pick(reading: _Reading) -> bool:
    return not (math.isnan(reading.columns["distance_km"]) and math.isnan(reading.detail.time_s))


def _name(reading: _Reading) -> str:
    """IASPEI's name for the amplitude, unless it was read in another way."""
    motion = reading.columns["motion"]
    plain = f"{'V' if motion == Motion.VELOCITY else 'A'}{reading.type}"[:LONGEST_TYPE]
    if reading.type == "ML":
        is_standard = motion == Motion.WOOD_ANDERSON
    else:
        is_standard = motion == Motion.VELOCITY or not reading.detail.scale.endswith("gb17740")
    return _IASPEI_NAMES.get(reading.type, plain) if is_standard else plain


def _pick(reading: _Reading, origin_time: np.datetime64) -> str:
    """Only a pick's arrival can hold a distance. A pick of unknown time spans any travel time of the waves."""
    if math.isnan(time_s := reading.detail.time_s):
        span_s = round(reading.columns["distance_km"] / 2 + 60)
        time = quantity("time", timestamp(origin_time), lowerUncertainty=0, upperUncertainty=span_s) + comment(_UNTIMED)
    else:
        time = quantity("time", timestamp(origin_time, time_s))
    mode = text("evaluationMode", reading.detail.mode)
    return tag("pick", time, _stream(reading), text("phaseHint", _name(reading)), mode, id=f"{reading.id}/pick")


def _arrival(reading: _Reading) -> str:
    return tag(
        "arrival",
        text("pickID", f"{reading.id}/pick"),
        text("phase", _name(reading)),
        text("azimuth", reading.columns["azimuth_deg"]),
        text("distance", convert_distance(reading.columns["distance_km"], "km", "deg")),
        text("timeWeight", 0),
        id=f"{reading.id}/arrival",
    )


def _amplitudes(reading: _Reading, origin_time: np.datetime64, *, located: bool) -> list[str]:
    """Write the reading's amplitude and its coda length. The one that its station magnitude rests on comes first."""
    columns, detail = reading.columns, reading.detail
    unit = _UNITS.get(columns["motion"], "other")
    amplitude = columns["amplitude"] * (1 if unit == "other" else 1e-9)
    if reading.type == "MLv" and columns["component"] == Component.VERTICAL:
        amplitude *= 2  # As SeisComP writes it, and so as others will read it.
    measures = [(amplitude, _name(reading), "point", unit), (columns["duration_s"], "END", "duration", "s")]
    if reading.type in ("Md", "Mc"):
        measures.reverse()
    measures = [measure for measure in measures if not math.isnan(measure[0])]
    return [
        tag(
            "amplitude",
            quantity("genericAmplitude", value),
            text("type", name),
            text("category", category),
            text("unit", unit),
            quantity("period", columns["period_s"]),
            text("snr", detail.snr),
            _window(detail, origin_time),
            text("pickID", f"{reading.id}/pick" if located and _needs_pick(reading) else ""),
            _stream(reading),
            text("magnitudeHint", reading.type),
            text("evaluationMode", detail.mode),
            text("evaluationStatus", "rejected" if columns["set_aside"] else ""),
            *map(comment, detail.comments),
            _extension(reading),
            id=f"{reading.id}/amplitude{ending}",
        )
        for ending, (value, name, category, unit) in zip(("", "/2"), measures, strict=False)
    ]


def _window(detail: ReadingDetail, origin_time: np.datetime64) -> str:
    if not detail.window_s or np.isnat(origin_time):
        return ""
    start_s, end_s = detail.window_s
    reference_s = start_s if math.isnan(detail.time_s) else min(max(detail.time_s, start_s), end_s)
    return tag(
        "timeWindow",
        text("begin", round(reference_s - start_s, 3)),
        text("end", round(end_s - reference_s, 3)),
        text("reference", timestamp(origin_time, reference_s)),
    )


def _station_magnitude(reading: _Reading, origin_id: str, *, has_amplitude: bool) -> str:
    if math.isnan(reading.columns["reported"]):
        return ""
    reason = SetAside(reading.columns["set_aside"]).reason
    return tag(
        "stationMagnitude",
        text("originID", origin_id),
        quantity("mag", reading.columns["reported"]),
        text("type", reading.type),
        text("amplitudeID", f"{reading.id}/amplitude" if has_amplitude else ""),
        _method(reading),
        _stream(reading),
        comment(f"Set aside: {reason}") if reason else "",
        "" if has_amplitude else _extension(reading),
        id=f"{reading.id}/magnitude",
    )


def _extension(reading: _Reading) -> str:
    """Write what the standard elements cannot say of a reading.

    Its distance is always given, since arrivals are read by station, and two readings of one station can differ.
    """
    columns, place = reading.columns, reading.place
    has_no_weight = not columns["weight"] and not math.isnan(columns["reported"])
    needs_verdict = columns["set_aside"] or has_no_weight
    return extension(
        motion=Motion(columns["motion"]).name.lower(),
        network=None if place["network"] == reading.network else place["network"],
        station=None if place["code"] == reading.station else place["code"],
        type=None if reading.full_type == reading.type else reading.full_type,
        component=Component(columns["component"]).name.lower() if reading.type == "MLv" else None,
        setAside=SetAside(columns["set_aside"]).name.lower() if needs_verdict else None,
        epicentralKm=columns["distance_km"],
        azimuth=columns["azimuth_deg"],
        hypocentralKm=columns["hypocentral_km"],
        traceGain=columns["trace_gain"],
        latitude=place["latitude"],
        longitude=place["longitude"],
        elevationM=place["elevation_m"],
    )


def _method(reading: _Reading) -> str:
    return text("methodID", f"{PREFIX}/scale/{id_part(reading.detail.scale)}" if reading.detail.scale else "")


def _stream(reading: _Reading) -> str:
    location, channel = (
        reading.detail.location,
        reading.detail.channel or COMPONENT_LETTERS[reading.columns["component"]],
    )
    return empty_tag(
        "waveformID",
        networkCode=reading.network,
        stationCode=reading.station,
        locationCode=location and location[:LONGEST_CODE],
        channelCode=channel[-LONGEST_CODE:] or None,  # Its last letter is the component.
    )
