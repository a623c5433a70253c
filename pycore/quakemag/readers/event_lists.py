"""Lists of events: FDSN text, ComCat's CSV and GeoJSON, any table of origins, and origins as JSON objects."""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from quakemag.messages import InputError, Phrase
from quakemag.questions import ReadOptions
from quakemag.readers.bulletins.quantities import DEPTH_KM
from quakemag.readers.neighbours import adopt_time_parts, north_or_east
from quakemag.readers.origins import keyed
from quakemag.readers.result import Report, Source
from quakemag.readers.table.fields import FIELDS, TIME_PARTS, TIMING
from quakemag.readings import MAGNITUDE_LIMITS, Events, Readings, Stations, canonical_type
from quakemag.steps import Steps
from quakemag.tables import Cells, Field, Table, open_table, unit_of

_DAY_OF_YEAR, _HOUR_AND_MINUTE = "date:doy", "time:hhmm"
_FIELDS = (
    Field("event", FIELDS["event"].label, f"{FIELDS['event'].headers} id publicid unid"),
    Field(
        "magnitude",
        FIELDS["event_magnitude"].label,
        f"{FIELDS['event_magnitude'].headers} magnitude mag 震级 m ml mw ms",
    ),
    Field("time", FIELDS["time"].label, f"{FIELDS['time'].headers} ot t0 origintimeutc timeutc datetimeutc utc"),
    *(FIELDS[name] for name in ("type", "station", "date")),
    Field("latitude", FIELDS["latitude"].label, f"{FIELDS['latitude'].headers} elat hypolat"),
    Field("longitude", FIELDS["longitude"].label, f"{FIELDS['longitude'].headers} lng elon hypolon"),
    Field("depth_km", FIELDS["depth_km"].label, f"{FIELDS['depth_km'].headers} evdepth edep hypodepth depthinkm"),
    Field(_DAY_OF_YEAR, FIELDS["date"].label, "dayofyear doy jday julday julianday"),
    Field(_HOUR_AND_MINUTE, FIELDS["time"].label, "hhmm hrmn hrmin hrmm"),
    *(
        Field(name, FIELDS[name.partition(":")[0]].label, headers)
        for name, headers in zip(
            TIME_PARTS,
            (
                "year yr 年",
                "month mon mo 月",
                "day dy 日",
                "hour hours hr 时",
                "minute minutes min mn 分",
                "second seconds sec 秒",
            ),
            strict=True,
        )
    ),
)
_ISC_HEADER = re.compile(r"^ *EVENTID *,(?: *TYPE *,)? *AUTHOR *, *DATE *,.*DEPFIX.*", re.MULTILINE)
_COMMENT_SIGN = re.compile(r"(?im)^[#%]+[ \t]+(?=.{0,200}\blat.{0,200}\n[^#%])")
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


def detect(file: str, text: str, options: ReadOptions | None = None) -> bool:
    """Whether the text is a table with no station, and with a place and either a time or a depth and magnitude."""
    try:
        columns = _open(file, text, options or ReadOptions()).columns.keys()
    except InputError:
        return False
    has_events = bool({"date", "time", "date:year"} & columns) or {"depth_km", "magnitude"} <= columns
    return has_events and {"latitude", "longitude"} <= columns and "station" not in columns


def read(file: str, text: str, encoding: str, options: ReadOptions) -> Steps[Report]:
    """The report has events and no readings. Times are UTC."""
    table = _open(file, text, options)
    table.require(["time", "date", "date:year"], ["latitude"], ["longitude"])
    cells = yield from table.load()
    notes = []
    time = _times(cells)
    headers = " ".join(cells.headers[field] for field in TIMING if field in cells)
    if _BEIJING.search(headers):
        time = time - np.timedelta64(8, "h")
    elif not headers.isascii() and "utc" not in headers.lower():
        notes.append(EventLists.zone(file=file))
    # The coordinates come first, since their range can settle the decimal mark.
    latitude, longitude = (north_or_east(cells, field, required=True) for field in ("latitude", "longitude"))
    depth_km = cells.numbers("depth_km", essential=False)
    unit = options.depth_unit or unit_of(cells.headers.get("depth_km", ""))
    if unit is None and (depth_km > DEPTH_KM.high).any():
        unit = "m"
        notes.append(EventLists.metres(file=file))
    (id, ids), (kind, kinds) = cells.text("event"), cells.text("type", tidy=canonical_type)
    events = Events.of(
        len(cells),
        id=[ids[code] or str(moment) for code, moment in zip(id, time, strict=True)],
        time=time,
        latitude=latitude,
        longitude=longitude,
        depth_km=depth_km / 1000 if unit == "m" else depth_km,
        magnitude=cells.numbers("magnitude", essential=False, within=MAGNITUDE_LIMITS),
        magnitude_type=np.array(kinds, dtype=object)[kind],
    )
    good, problems = cells.finish()
    readings = Readings.of(0, events=events.take(good), stations=Stations.of(0), types=[""], files=[file])
    return Report(readings, [Source(file, EventLists.format, encoding, table.layout)], problems, notes)


def _times(cells: Cells) -> NDArray[np.datetime64]:
    """The origin times. A day of the year counts on from 1 January, and a clock such as ``319`` is 3:19."""
    if _HOUR_AND_MINUTE in cells and "time" not in cells:
        codes, texts = cells.columns[_HOUR_AND_MINUTE]
        digits = [text.strip().replace(":", "").zfill(4) for text in texts]
        cells.columns = {**cells.columns, "time": (codes, [f"{each[:-2]}:{each[-2:]}" for each in digits])}
        cells.headers = {**cells.headers, "time": cells.headers[_HOUR_AND_MINUTE]}
    if _DAY_OF_YEAR not in cells or "date:year" not in cells or "date:month" in cells:
        return cells.dates(*TIMING, required=True)
    names, ones = ("date:month", "date:day"), (np.zeros(len(cells), np.intp), ["1"])
    cells.columns = {**cells.columns, **dict.fromkeys(names, ones)}
    cells.headers = {**cells.headers, **dict.fromkeys(names, "")}
    days = np.nan_to_num(cells.numbers(_DAY_OF_YEAR, required=True, within=(1, 366))) - 1
    times: NDArray[np.datetime64] = cells.dates(*TIMING, required=True) + days.astype("timedelta64[D]")
    return times


def _open(file: str, text: str, options: ReadOptions) -> Table:
    # The answers are shared with the station list, whose columns are others.
    own = {field.name for field in _FIELDS} - {"station"}
    columns = {name: header for name, header in options.columns.items() if name in own}
    table = open_table(file, _as_table(text), _FIELDS, replace(options, columns=columns))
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
    """JSON, lines of names and values, and the ISC's catalogue as plain CSV. Any other text is left as it is."""
    if header := _ISC_HEADER.search(text, 0, 20_000):
        return _isc_catalogue(text, header)
    # A comment sign that stands apart before a header of spaced columns would count as a column.
    return keyed.as_table(text) or _COMMENT_SIGN.sub("", text, count=1)
