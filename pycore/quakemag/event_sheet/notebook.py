"""Many events' sheets together: as readings for the rest of quakemag, and as one table."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from quakemag.event_sheet.entries import S_MINUS_P, Entry
from quakemag.event_sheet.magnitudes import EventSheet, Row
from quakemag.frames import Frame, of_each
from quakemag.messages import Language
from quakemag.readings import Component, Events, Motion, Readings, Stations
from quakemag.stations import unify_stations
from quakemag.units import TRACE_UNITS, convert_distance


@dataclass(frozen=True, kw_only=True, eq=False)
class NotedEvent:
    """An event's sheet with its name and origin. ``time`` is in UTC, and what is unknown is NaN.

    ``key`` and ``line_keys``, one for each line of the sheet's text, become the lasting keys of ``Readings``.
    """

    name: str
    sheet: EventSheet
    time: np.datetime64
    latitude: float = math.nan
    longitude: float = math.nan
    depth_km: float = math.nan
    depth_assumed: bool = False
    key: str = ""
    line_keys: Sequence[str] = ()


def notebook_readings(events: Sequence[NotedEvent], file: str) -> Readings:
    """Every reading of the events. Those that count carry a magnitude: their own, or their pair's."""
    found = list(_readings(events))
    rows, entries = [row for _, row, _ in found], [entry for _, _, entry in found]
    ids = unify_stations(row.station_id for row in rows)
    stations = {station: index for index, station in enumerate(dict.fromkeys(ids))}
    types = list(dict.fromkeys(entry.magnitude_type for entry in entries))
    return Readings.of(
        len(found),
        events=_events(events),
        stations=Stations.of(len(stations), **of_each(list(stations), "network", "code")),
        types=types,
        files=[file],
        event=[index for index, _, _ in found],
        station=[stations[station] for station in ids],
        type=[types.index(entry.magnitude_type) for entry in entries],
        **of_each(entries, "line", "period_s"),
        reported=[row.magnitude if row.counts else math.nan for row in rows],
        amplitude=[
            entry.amplitude * Motion.of_unit(entry.amplitude_unit, row.scale.wood_anderson_gain)[1]
            for _, row, entry in found
        ],
        trace_gain=[
            row.scale.wood_anderson_gain if entry.amplitude_unit in TRACE_UNITS else math.nan for _, row, entry in found
        ],
        motion=[Motion.of_unit(entry.amplitude_unit)[0] for entry in entries],
        component=[Component.of_channel(entry.component) for entry in entries],
        distance_km=list(map(distance_km, rows)),
        event_magnitude=[events[index].sheet.means[entry.magnitude_type].magnitude for index, _, entry in found],
        key=[reading_key(events[index].line_keys, entry) for index, _, entry in found],
    )


def notebook_frame(events: Sequence[NotedEvent], language: Language = "en") -> Frame:
    """A row for each reading, in its own unit, which ``quakemag deviations`` reads."""
    names, rows = _distinct_names(events), []
    for index, row, entry in _readings(events):
        event, slips = events[index], events[index].sheet.slips
        remarks = [*row.warnings, *(slip.message for slip in slips if slip.entry == entry)]
        rows.append(
            {
                "event": names[index],
                "origin_time": "" if np.isnat(event.time) else f"{event.time.astype('datetime64[ms]')}Z",
                "latitude": event.latitude,
                "longitude": event.longitude,
                "depth_km": event.depth_km,
                "station": row.station_id.name,
                "type": entry.magnitude_type,
                "component": entry.component,
                "amplitude": entry.amplitude,
                "amplitude_unit": entry.amplitude_unit,
                "period_s": entry.period_s,
                "distance_km": distance_km(row),
                "s_minus_p": entry.distance if entry.distance_unit == S_MINUS_P else None,
                "scale": row.scale.id,
                "correction": row.correction,
                "magnitude": row.magnitude if row.counts else None,
                "deviation": row.deviation,
                "event_magnitude": event.sheet.means[entry.magnitude_type].magnitude,
                "warnings": " ".join(remark.text(language) for remark in remarks),
                "depth_assumed": event.depth_assumed,
            }
        )
    return {name: [row[name] for row in rows] for name in (rows[0] if rows else ["event"])}


def _readings(events: Sequence[NotedEvent]) -> Iterator[tuple[int, Row, Entry]]:
    for index, event in enumerate(events):
        yield from ((index, row, entry) for row in event.sheet.rows for entry in row.entries)


def reading_key(line_keys: Sequence[str], entry: Entry) -> str:
    """A reading's key: its line's, with its place in the line if it is not the first there. Empty with no keys."""
    key = line_keys[entry.line - 1] if line_keys else ""
    return f"{key}/{entry.part}" if key and entry.part else key


def _distinct_names(events: Sequence[NotedEvent]) -> list[str]:
    """The events' names, numbered where they repeat, since two events of one name would be taken for one."""
    names: dict[str, None] = {}
    for event in events:
        name, count = event.name, 1
        while name in names:
            name = f"{event.name} ({(count := count + 1)})"
        names[name] = None
    return list(names)


def _events(events: Sequence[NotedEvent]) -> Events:
    published = [event.sheet.published for event in events]
    return Events.of(
        len(events),
        id=_distinct_names(events),
        **of_each(events, "time", "latitude", "longitude", "depth_km", "depth_assumed", "key"),
        magnitude=[float(each.magnitude) for each in published],
        magnitude_type=["" if math.isnan(each.magnitude) else str(each.magnitude_type) for each in published],
    )


def distance_km(row: Row) -> float:
    return convert_distance(row.distance, row.scale.distance_unit, "km")
