"""Events as names and values, turned into a table: JSON, flat or nested, and lines such as ``latitude = 35.77``."""

import csv
import io
import json
import re
from collections.abc import Iterator
from typing import Any

from quakemag.messages import Message, Phrase
from quakemag.readers.lines import LONGEST_LINE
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
"""A longer run of names and values is a program's settings, not one event."""
_RULE = re.compile(r"^---+ *$", re.MULTILINE)
_NO_PAIR = re.compile(r"\s*(?:#|\[[\w ]+\]\s*$|$)")
"""A comment, the name of a section, or a blank line."""
_JSON = re.compile(r"\s*(?:\{|\[\s*[{\[])")
_NOT_BLANK = re.compile(r"\S")
_DEPTH_UNITS = ("depthunit", "depthunits")


class Keyed:
    damaged_json = Phrase(
        "{file} is not valid JSON: at line {line}, column {column} ({reason}).",
        "{file} 不是有效的 JSON：第 {line} 行第 {column} 列有误（{reason}）。",
    )


def as_table(text: str) -> str:
    """Return CSV with a row for each event, or nothing if the text is in neither form."""
    try:
        rows = list(_events(_json(text))) if _JSON.match(text) else _pairs(text)
    except (ValueError, RecursionError):
        return ""
    keys = list(dict.fromkeys(key for row in rows[:_MOST_KEYS] for key in row))[:_MOST_KEYS]
    table = io.StringIO()
    writer = csv.DictWriter(table, keys, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return table.getvalue() if keys else ""


def json_fault(file: str, text: str) -> Message | None:
    """Where and how a text that begins as JSON is malformed, or ``None`` for any other text."""
    try:
        if _JSON.match(text):
            _json(text)
    except json.JSONDecodeError as error:
        return Keyed.damaged_json(file=file, line=error.lineno, column=error.colno, reason=error.msg)
    except (ValueError, RecursionError):
        pass
    return None


def _json(text: str) -> Any:
    """The documents that stand one after another: usually one, or one on each line."""
    documents, decoder, position = [], json.JSONDecoder(), 0
    while start := _NOT_BLANK.search(text, position):
        document, position = decoder.raw_decode(text, start.start())
        documents.append(document)
    return documents


def _pairs(text: str) -> list[Row]:
    """The events between lines of dashes, if every line of each is a name and its value, and no name comes twice."""
    rows: list[Row] = []
    for block in _RULE.split(text):
        row: Row = {}
        for line in io.StringIO(block):
            if _NO_PAIR.match(line):
                continue
            found = _PAIR.fullmatch(line.strip()[:LONGEST_LINE].expandtabs())
            if not found or found[1] in row or len(row) == _MOST_PAIRS:
                return []
            row[found[1]] = found[2].strip("\"'")
        if row:
            rows.append(row)
    # These names are those of Pyrocko's event files.
    is_in_metres = any(row.keys() >= {"name", "time"} and row.keys() & {"moment", "catalog"} for row in rows)
    return [_with_depth_unit(row, "m" if is_in_metres else None) for row in rows]


def _with_depth_unit(row: Row, unit: Any) -> Row:
    """The row with its depth under a header that names the unit: its own ``depth_unit``, or else the one given."""
    unit = next((value for key, value in row.items() if squeeze(key) in _DEPTH_UNITS), unit)
    return {f"depth ({unit})" if unit and squeeze(key) == "depth" else key: value for key, value in row.items()}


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
    members = {squeeze(key): each for key, each in event.items()}
    depth = _preferred(members.get("depth"), None) or {}
    usual_unit = "m" if any(key in row for key in _RESOURCE_IDS) else None
    row = _with_depth_unit(row, depth.get("unit") or depth.get("units") or usual_unit)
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
