"""Events as names and values, turned into a table: JSON, flat or nested, and lines such as ``latitude = 35.77``."""

import csv
import io
import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from quakemag.readers.lines import first_lines
from quakemag.tables.fields import squeeze

Row = dict[str, Any]

_LISTS = {"features", "events", "earthquakes", "quakes", "catalog", "catalogue", "results", "data", "items"}
_ORIGINS = ("preferredorigin", "origin", "origins", "hypocenter", "hypocentre", "epicenter", "epicentre")
_PARTS = (*_ORIGINS, "location", "coordinates", "event", "eventinfo", "earthquake", "source", "properties")
"""The members that may hold more of one event's values. The first to give a value counts."""
_MAGNITUDES = ("preferredmagnitude", "magnitude", "magnitudes", "mag")
_RESOURCE_IDS = ("resource_id", "publicID")
"""These mark QuakeML's model, in which a depth is in metres."""
_MOST_KEYS = 200
_PAIR = re.compile(r" *([^\W\d][\w ()/.-]{0,40}?) *[:=：] *(.*)")
_MOST_PAIRS = 60
"""A longer text of names and values is a program's settings, not one event."""


def as_table(text: str) -> str:
    """Return CSV with a row for each event, or nothing if the text is in neither form."""
    try:
        rows = list(_events(_json(text))) if text.lstrip().startswith(("{", "[")) else _pairs(text)
    except (ValueError, RecursionError):
        return ""
    keys = list(dict.fromkeys(key for row in rows[:_MOST_KEYS] for key in row))[:_MOST_KEYS]
    table = io.StringIO()
    writer = csv.DictWriter(table, keys, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return table.getvalue() if keys else ""


def _json(text: str) -> Any:
    """One document, or else one on each line."""
    with suppress(ValueError):
        return json.loads(text)
    return [json.loads(line) for line in text.split("\n") if line.strip()]


def _pairs(text: str) -> list[Row]:
    """One event, if every line but the comments is a name and its value, and no name comes twice."""
    lines = [line for line in first_lines(text) if not line.lstrip().startswith(("#", "---"))]
    pairs = [found for line in lines[:_MOST_PAIRS] if (found := _PAIR.fullmatch(line))]
    row = {found[1]: found[2].strip().strip("\"'") for found in pairs}
    return [row] if len(row) == len(lines) else []


def _events(value: Any) -> Iterator[Row]:
    match value:
        case list():
            for each in value:
                yield from _events(each)
        case {"geometry": {"type": "Point", "coordinates": [east, north, *down]}, "properties": dict(properties)}:
            # EMSC's third coordinate is a height, and it gives the depth as a property.
            place = {"longitude": east, "latitude": north, "depth": down[0] if down else None}
            named = {key: properties[key] for key in ("time", "depth") if key in properties}
            size = {"mag": properties.get("mag", properties.get("magnitude"))}
            size["magtype"] = properties.get("magType", properties.get("magtype"))
            yield {"id": value.get("id", properties.get("publicID"))} | place | named | size
        case dict():
            lists = [each for key, each in value.items() if squeeze(key) in _LISTS and _holds_objects(each)]
            yield from _events(lists[0]) if lists else [_flat(value)]


def _holds_objects(value: Any) -> bool:
    return isinstance(value, dict) or (isinstance(value, list) and any(isinstance(each, dict) for each in value))


def _flat(event: dict[str, Any]) -> Row:
    """An event's own values, and then those of its origin and its magnitude."""
    row = {key: _plain(each) for key, each in event.items() if not isinstance(_plain(each), dict | list)}
    if not str(row.get("type", "m")).lower().startswith("m"):  # The kind of event, not of magnitude.
        del row["type"]
    if "depth" in row and any(key in row for key in _RESOURCE_IDS):
        row["depth (m)"] = row.pop("depth")
    members = {squeeze(key): each for key, each in event.items()}
    for name in _PARTS:
        if part := _preferred(members.get(name), members.get("preferredoriginid")):
            row = _flat(part) | row
    for name in _MAGNITUDES:
        if part := _preferred(members.get(name), members.get("preferredmagnitudeid")):
            values = {squeeze(key): _plain(each) for key, each in part.items()}
            size = next((values[key] for key in ("mag", "magnitude", "value") if key in values), None)
            kind = next((values[key] for key in ("magnitudetype", "magtype", "type") if key in values), None)
            return {"magnitude": size, "magnitude_type": kind} | row
    return row


def _plain(value: Any) -> Any:
    """The number of a quantity such as ``{"value": 8, "uncertainty": 1}``. Any other value stays as it is."""
    return value["value"] if isinstance(value, dict) and "value" in value else value


def _preferred(member: Any, preferred_id: Any) -> dict[str, Any] | None:
    """The object itself; or of a list of them, the one with this id, or else the first."""
    objects = [each for each in (member if isinstance(member, list) else [member]) if isinstance(each, dict)]
    named = [each for each in objects if preferred_id and preferred_id in map(each.get, (*_RESOURCE_IDS, "id"))]
    return next(iter(named or objects), None)
