"""Lists of events: FDSN text, ComCat's CSV and GeoJSON, any table of origins, and origins as JSON objects."""

import csv
import io
import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from quakemag.messages import InputError, Phrase
from quakemag.questions import ReadOptions
from quakemag.readers.bulletins.quantities import DEPTH_KM
from quakemag.readers.neighbours import adopt_time_parts, north_or_east
from quakemag.readers.result import Report, Source
from quakemag.readers.table.fields import FIELDS, TIME_PARTS, TIMING
from quakemag.readings import MAGNITUDE_LIMITS, Events, Readings, Stations, canonical_type
from quakemag.steps import Steps
from quakemag.tables import Field, Table, open_table, unit_of

_FIELDS = (
    Field("event", FIELDS["event"].label, f"{FIELDS['event'].headers} id publicid unid"),
    Field(
        "magnitude",
        FIELDS["event_magnitude"].label,
        f"{FIELDS['event_magnitude'].headers} magnitude mag 震级 m ml mw ms",
    ),
    Field("time", FIELDS["time"].label, f"{FIELDS['time'].headers} ot t0"),
    *(FIELDS[name] for name in ("type", "station", "date", "latitude", "longitude", "depth_km")),
    *(
        Field(name, FIELDS[name.partition(":")[0]].label, headers)
        for name, headers in zip(
            TIME_PARTS,
            (
                "year yr 年",
                "month mo 月",
                "day 日",
                "hour hours hr 时",
                "minute minutes min 分",
                "second seconds sec 秒",
            ),
            strict=True,
        )
    ),
)
_ISC_HEADER = re.compile(r"^ *EVENTID *,(?: *TYPE *,)? *AUTHOR *, *DATE *,.*DEPFIX.*", re.MULTILINE)
_BEIJING = re.compile(r"(?i)(?:utc|gmt) ?\+ ?0?8|北京|beijing|\bbjt\b")


class EventLists:
    format = Phrase("List of events", "地震目录")
    zone = Phrase(
        "The times in {file} were taken as UTC. If they are Beijing time, add “(UTC+8)” to their column's header.",
        "{file} 中的时刻已按 UTC 读取。如为北京时间，请在该列的表头后加上“(UTC+8)”。",
    )
    metres = Phrase(
        "The depths in {file} are too great to be km, and were taken as metres.",
        "{file} 中的深度数值过大，不可能以 km 为单位，已按米读取。",
    )


def detect(file: str, text: str) -> bool:
    """A table with a time and a place in each row, and no station."""
    try:
        columns = _open(file, text, ReadOptions()).columns.keys()
    except InputError:
        return False
    return (
        {"latitude", "longitude"} <= columns
        and "station" not in columns
        and bool({"date", "time", "date:year"} & columns)
    )


def read(file: str, text: str, encoding: str, options: ReadOptions) -> Steps[Report]:
    """The report has events and no readings. Times are UTC."""
    table = _open(file, text, options)
    table.require(["time", "date", "date:year"], ["latitude"], ["longitude"])
    cells = yield from table.load()
    notes = []
    timing = [field for field in TIMING if field in cells]
    time = cells.dates(*timing, required=True)
    headers = " ".join(cells.headers[field] for field in timing)
    if _BEIJING.search(headers):
        time = time - np.timedelta64(8, "h")
    elif not headers.isascii() and "utc" not in headers.lower():
        notes.append(EventLists.zone(file=file))
    depth_km = cells.numbers("depth_km", essential=False)
    unit = unit_of(cells.headers.get("depth_km", ""))
    if unit is None and (depth_km > DEPTH_KM.high).any():
        unit = "m"
        notes.append(EventLists.metres(file=file))
    (id, ids), (kind, kinds) = cells.text("event"), cells.text("type", tidy=canonical_type)
    events = Events.of(
        len(cells),
        id=[ids[code] or str(moment) for code, moment in zip(id, time, strict=True)],
        time=time,
        latitude=north_or_east(cells, "latitude", required=True),
        longitude=north_or_east(cells, "longitude", required=True),
        depth_km=depth_km / 1000 if unit == "m" else depth_km,
        magnitude=cells.numbers("magnitude", essential=False, within=MAGNITUDE_LIMITS),
        magnitude_type=np.array(kinds, dtype=object)[kind],
    )
    good, problems = cells.finish()
    readings = Readings.of(0, events=events.take(good), stations=Stations.of(0), types=[""], files=[file])
    return Report(readings, [Source(file, EventLists.format, encoding, table.layout)], problems, notes)


def _open(file: str, text: str, options: ReadOptions) -> Table:
    table = open_table(file, _as_table(text), _FIELDS, options)
    adopt_time_parts(table)
    return table


def _isc_catalogue(text: str, header: re.Match[str]) -> str:
    """It comes within a web page, and each row goes on with as many magnitudes as it has. The first is kept."""
    names = [name.strip() for name in header[0].split(",")]
    width = names.index("MAG") + 1 if "MAG" in names else len(names)
    if names[1] == "TYPE":
        names[1] = "kind of event"
    body = text[header.end() :].partition("\nSTOP")[0].split("\n")[1:]
    rows = (",".join((line + "," * width).split(",")[:width]) if line.strip() else "" for line in body)
    return "\n" * text.count("\n", 0, header.start()) + "\n".join([",".join(names[:width]), *rows]) + "\n"


def _as_table(text: str) -> str:
    """JSON and the ISC's catalogue as plain CSV. Any other text is left as it is."""
    if header := _ISC_HEADER.search(text, 0, 20_000):
        return _isc_catalogue(text, header)
    if not text.lstrip().startswith(("{", "[")):
        return text
    try:
        rows = list(_objects(json.loads(text)))
    except (ValueError, RecursionError):
        return text
    table = io.StringIO()
    writer = csv.DictWriter(table, list(rows[0]) if rows else [], extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return table.getvalue()


def _objects(value: Any) -> Iterator[dict[str, Any]]:
    match value:
        case list() | {"features": list()}:
            for each in value if isinstance(value, list) else value["features"]:
                yield from _objects(each)
        case {"geometry": {"type": "Point", "coordinates": [east, north, *down]}, "properties": dict(properties)}:
            # EMSC's third coordinate is a height, and it gives the depth as a property.
            place = {"longitude": east, "latitude": north, "depth": down[0] if down else None}
            named = {key: properties[key] for key in ("time", "depth") if key in properties}
            size = {"mag": properties.get("mag", properties.get("magnitude"))}
            size["magtype"] = properties.get("magType", properties.get("magtype"))
            yield {"id": value.get("id", properties.get("publicID"))} | place | named | size
        case dict():
            yield {key: each for key, each in value.items() if not isinstance(each, dict | list)}
