"""The QuakeML 1.2 writer, for exports and simulated events. Amplitudes are in metres or m/s, and times in UTC."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from html import escape
from statistics import fmean, median, stdev
from typing import Any, NamedTuple

import numpy as np

from quakemag import __version__
from quakemag.readings import COMPONENT_LETTERS, Component, Motion, Readings, SetAside
from quakemag.units import convert_distance

_PREFIX = "smi:local/quakemag"
_ID = re.compile(r"(smi|quakeml):\w[\w\-.*()~']{2,}/[\w\-.*()~'][\w\-.*()+?~'=,;/&]*", re.ASCII)
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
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
    id: str
    network: str
    station: str
    type: str
    columns: dict[str, Any]
    detail: ReadingDetail

    @property
    def counts(self) -> bool:
        return not self.columns["set_aside"] and not math.isnan(self.columns["reported"])


def write_quakeml(
    readings: Readings, details: Sequence[ReadingDetail] = (), *, utc_offset_h: float = 0, id: str = _PREFIX
) -> bytes:
    """Write every event, with any readings that it has.

    ``details`` has one entry for each reading, or none. ``utc_offset_h`` is that of the events' times, and ``id`` is
    the document's own.
    """
    ids = _event_ids(readings.events.id.tolist())
    own: list[list[_Reading]] = [[] for _ in ids]
    for row, detail in zip(_rows(readings.columns()), details or [ReadingDetail()] * len(readings), strict=True):
        event, station = row["event"], row["station"]
        names = readings.stations.network[station], readings.stations.code[station], readings.types[row["type"]]
        own[event].append(_Reading(f"{ids[event]}/{len(own[event]) + 1}", *names, row, detail))
    times = readings.events.time - np.timedelta64(round(utc_offset_h * 3600), "s")
    events = map(_event, ids, _rows(readings.events.columns()), times, own)
    made_by = _tag("creationInfo", _text("author", "quakemag"), _text("version", __version__))
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<q:quakeml xmlns:q="http://quakeml.org/xmlns/quakeml/1.2" xmlns="http://quakeml.org/xmlns/bed/1.2">\n'
        f"{_tag('eventParameters', made_by, *events, id=id)}</q:quakeml>\n"
    ).encode()


def _rows(columns: dict[str, Any]) -> Iterator[dict[str, Any]]:
    for values in zip(*(column.tolist() for column in columns.values()), strict=True):
        yield dict(zip(columns, values, strict=True))


def _event_ids(names: Sequence[str]) -> list[str]:
    """An id that QuakeML allows is kept, and any other is made into one."""
    ids, seen = [], Counter[str]()
    for name in names:
        plain = re.sub(r"[^\w\-.*()~]", "_", name.replace(":", ""), flags=re.ASCII)
        id = name if _ID.fullmatch(name) else f"{_PREFIX}/{plain or 'event'}"
        seen[id] += 1
        ids.append(id if seen[id] == 1 else f"{id};{seen[id]}")
    return ids


def _event(id: str, event: dict[str, Any], time: np.datetime64, readings: Sequence[_Reading]) -> str:
    located = not (np.isnat(time) or math.isnan(event["latitude"] + event["longitude"]))
    origin_id = f"{id}/origin"
    picked = [each for each in readings if located and _needs_pick(each)]
    parts = [_pick(each, time) for each in picked]
    for each in readings:
        amplitude = _amplitude(each, time, has_pick=located and _needs_pick(each))
        parts += [amplitude, _station_magnitude(each, origin_id, has_amplitude=bool(amplitude))]
    magnitudes = _magnitudes(id, event, readings, origin_id if located else "")
    if located:
        place = (_quantity(name, event[name]) for name in ("latitude", "longitude"))
        depth = _quantity("depth", event["depth_km"] * 1000)
        depth += _text("depthType", "operator assigned" if event["depth_assumed"] else "")
        origin = _tag("origin", _quantity("time", _time(time)), *place, depth, *map(_arrival, picked), id=origin_id)
        parts = [_text("preferredOriginID", origin_id), origin, *parts]
    elif not np.isnat(time):
        parts.append(_comment(f"Origin time {_time(time)}"))
    region = (
        _tag("description", _text("text", event["region"]), _text("type", "region name")) if event["region"] else ""
    )
    preferred = _text("preferredMagnitudeID", next(iter(magnitudes), ""))
    return _tag("event", region, preferred, *magnitudes.values(), *parts, id=id)


def _magnitudes(id: str, event: dict[str, Any], readings: Sequence[_Reading], origin_id: str) -> dict[str, str]:
    """Write the event's magnitudes, by id: that of the catalogue's type first, then one for each type of reading."""
    types: dict[str, list[_Reading]] = defaultdict(list)
    if not math.isnan(event["magnitude"]):
        types[event["magnitude_type"]] = []
    for each in readings:
        if not math.isnan(each.columns["reported"]):
            types[each.type].append(each)
    found = {}
    for number, (name, own) in enumerate(types.items(), 1):
        stations = defaultdict(list)
        for each in own:
            if each.counts:
                stations[each.network, each.station].append(each.columns["reported"])
        medians = list(map(median, stations.values()))
        given = [each.columns["event_magnitude"] for each in own]
        if name == event["magnitude_type"]:
            given.append(event["magnitude"])
        value = next((each for each in given if not math.isnan(each)), fmean(medians) if medians else math.nan)
        if math.isnan(value):
            continue
        contributions = (
            _tag(
                "stationMagnitudeContribution",
                _text("stationMagnitudeID", f"{each.id}/magnitude"),
                _text("residual", round(each.columns["reported"] - value, 6)),
                _text("weight", 1 / len(stations[each.network, each.station]) if each.counts else 0),
            )
            for each in own
        )
        found[f"{id}/magnitude/{number}"] = _tag(
            "magnitude",
            _quantity("mag", value, uncertainty=stdev(medians) if len(medians) > 1 else math.nan),
            _text("type", name),
            _text("originID", origin_id),
            _method(own[0]) if own else "",
            _text("stationCount", len(medians) or ""),
            *contributions,
            id=f"{id}/magnitude/{number}",
        )
    return found


def _needs_pick(reading: _Reading) -> bool:
    return not (math.isnan(reading.columns["distance_km"]) and math.isnan(reading.detail.time_s))


def _name(reading: _Reading) -> str:
    """IASPEI's name for the amplitude, unless it was read in another way."""
    motion, scale = reading.columns["motion"], reading.detail.scale
    other = (
        motion != Motion.WOOD_ANDERSON
        if reading.type == "ML"
        else scale.endswith("gb17740") and motion != Motion.VELOCITY
    )
    usual = f"{'V' if motion == Motion.VELOCITY else 'A'}{reading.type}"
    return usual if other else _IASPEI_NAMES.get(reading.type, usual)


def _pick(reading: _Reading, origin_time: np.datetime64) -> str:
    """Only a pick's arrival can hold a distance, so one of unknown time spans all in which the waves could come."""
    if math.isnan(time_s := reading.detail.time_s):
        span_s = round(reading.columns["distance_km"] / 2 + 60)
        time = _quantity("time", _time(origin_time), lowerUncertainty=0, upperUncertainty=span_s) + _comment(_UNTIMED)
    else:
        time = _quantity("time", _time(origin_time, time_s))
    mode = _text("evaluationMode", reading.detail.mode)
    return _tag("pick", time, _stream(reading), _text("phaseHint", _name(reading)), mode, id=f"{reading.id}/pick")


def _arrival(reading: _Reading) -> str:
    return _tag(
        "arrival",
        _text("pickID", f"{reading.id}/pick"),
        _text("phase", _name(reading)),
        _text("azimuth", reading.columns["azimuth_deg"]),
        _text("distance", convert_distance(reading.columns["distance_km"], "km", "deg")),
        _text("timeWeight", 0),
        id=f"{reading.id}/arrival",
    )


def _amplitude(reading: _Reading, origin_time: np.datetime64, *, has_pick: bool) -> str:
    columns, detail = reading.columns, reading.detail
    if not math.isnan(columns["duration_s"]) and (math.isnan(columns["amplitude"]) or reading.type in ("Md", "Mc")):
        value, unit, name, category = columns["duration_s"], "s", "END", "duration"
    else:
        unit, name, category = _UNITS.get(columns["motion"], "other"), _name(reading), "point"
        value = columns["amplitude"] * (1 if unit == "other" else 1e-9)
        if reading.type == "MLv" and columns["component"] == Component.VERTICAL:
            value *= 2  # As SeisComP writes it, and so as others will read it.
    if math.isnan(value):
        return ""
    window = ""
    if detail.window_s:
        reference_s = min(max(detail.time_s, detail.window_s[0]), detail.window_s[1])
        begin_s, end_s = (round(abs(edge_s - reference_s), 3) for edge_s in detail.window_s)
        reference = _text("reference", _time(origin_time, reference_s))
        window = _tag("timeWindow", _text("begin", begin_s), _text("end", end_s), reference)
    return _tag(
        "amplitude",
        _quantity("genericAmplitude", value),
        _text("type", name),
        _text("category", category),
        _text("unit", unit),
        _quantity("period", columns["period_s"]),
        _text("snr", detail.snr),
        window,
        _text("pickID", f"{reading.id}/pick" if has_pick else ""),
        _stream(reading),
        _text("magnitudeHint", reading.type),
        _text("evaluationMode", detail.mode),
        _text("evaluationStatus", "rejected" if columns["set_aside"] else ""),
        *map(_comment, detail.comments),
        id=f"{reading.id}/amplitude",
    )


def _station_magnitude(reading: _Reading, origin_id: str, *, has_amplitude: bool) -> str:
    if math.isnan(reading.columns["reported"]):
        return ""
    reason = SetAside(reading.columns["set_aside"]).reason
    return _tag(
        "stationMagnitude",
        _text("originID", origin_id),
        _quantity("mag", reading.columns["reported"]),
        _text("type", reading.type),
        _text("amplitudeID", f"{reading.id}/amplitude" if has_amplitude else ""),
        _method(reading),
        _stream(reading),
        _comment(f"Set aside: {reason}") if reason else "",
        id=f"{reading.id}/magnitude",
    )


def _method(reading: _Reading) -> str:
    scale = re.sub(r"[^\w\-]", "_", reading.detail.scale, flags=re.ASCII)
    return _text("methodID", scale and f"{_PREFIX}/scale/{scale}")


def _stream(reading: _Reading) -> str:
    codes = {
        "network": reading.network,
        "station": reading.station,
        "location": reading.detail.location,
        "channel": reading.detail.channel or COMPONENT_LETTERS[reading.columns["component"]] or None,
    }
    attributes = " ".join(f'{name}Code="{_clean(code)}"' for name, code in codes.items() if code is not None)
    return f"<waveformID {attributes}/>"


def _time(time: np.datetime64, later_s: float = 0) -> str:
    return f"{time + np.timedelta64(round(later_s * 1000), 'ms')}Z"


def _comment(text: str) -> str:
    return _tag("comment", _text("text", text))


def _quantity(name: str, value: float | str, **more: float) -> str:
    written = _text("value", value)
    return written and _tag(name, written, *(_text(key, each) for key, each in more.items()))


def _text(name: str, value: float | str) -> str:
    """Write an element that holds a value, or nothing if the value is empty or NaN."""
    if isinstance(value, str):
        return value and f"<{name}>{_clean(value)}</{name}>"
    return f"<{name}>{value:.10g}</{name}>" if math.isfinite(value) else ""


def _tag(name: str, *children: str, id: str = "") -> str:
    """Write an element around its children. An element with an id starts a new line."""
    if id:
        return f'\n<{name} publicID="{_clean(id)}">{"".join(children)}</{name}>'
    return f"<{name}>{''.join(children)}</{name}>"


def _clean(text: str) -> str:
    return escape(_NOT_XML.sub("", text))
