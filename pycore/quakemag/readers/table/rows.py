"""The events and stations that the rows of a table of readings belong to."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quakemag.grouping import Codes, Floats, group_first, group_rows
from quakemag.messages import Message, Phrase
from quakemag.questions import Question
from quakemag.readers.neighbours import north_or_east
from quakemag.readers.table.columns import unused_columns
from quakemag.readers.table.fields import TIMING
from quakemag.readers.table.lengths import elevations_m
from quakemag.readings import Events, Stations
from quakemag.stations import StationId, unify_stations
from quakemag.tables import Cells, Table

_ARCHIVE = re.compile(r"^.*\.(?:zip|tar|tgz|tar\.gz)/", re.IGNORECASE)
_EXTENSION = re.compile(r"\.[A-Za-z]{2,4}(?:\.gz)?$")
_MOST_JUDGED = 20_000
_LONGEST_ARRIVALS = np.timedelta64(10, "m")
_ROUNDED_ID = re.compile(r"\d(?:[.,]\d{1,5})?E\+\d\d")
_LONGEST_EVENT = np.timedelta64(3, "h")
"""Rows of one event may hold arrival times, but none further apart than this."""


class TableRows:
    rounded_id = Phrase(
        "{column}: a spreadsheet has rounded this id to “{text}”. Save the column as text.",
        "{column}：此编号已被电子表格舍入为“{text}”。请将该列保存为文本。",
    )
    carried_down = Phrase(
        "{file} names each event on its first row only, so the rows below were taken to belong to it.",
        "{file} 仅在每个事件的首行注明事件，其下各行已归入该事件。",
    )
    one_event = Phrase(
        "{file} names no events, so all its rows were taken as one, “{id}”.",
        "{file} 未注明事件，所有行均已视为同一事件“{id}”。",
    )
    which_event = Phrase(
        "{file}: stations come more than once, and no column was recognised as the event. Which is it? Its columns "
        "are: {headers}. If all rows are of one event, say so (--column event=).",
        "{file}：台站重复出现，但未能识别出事件所在的列。请指定该列。现有的列：{headers}。"
        "如所有行均属同一事件，请予以指明（--column event=）。",
    )
    dates_only = Phrase(
        "{file} tells events apart by their date alone, so all readings of one day count as one event.",
        "{file} 仅以日期区分事件，同一天的读数均视为同一事件。",
    )
    id_reused = Phrase(
        "{file}: ids that stand for events hours apart, which were kept separate: {count:,} (such as {id}).",
        "{file}：有 {count:,} 个编号对应相隔数小时以上的不同事件，已分别处理（如 {id}）。",
    )


MakeEvents = Callable[[Codes, Codes, dict[str, Floats], tuple[Codes, list[str]]], tuple[Codes, Events]]


def name_one_event(cells: Cells) -> str:
    """Gives every row the one event, which is named after the file."""
    name = _EXTENSION.sub("", _ARCHIVE.sub("", cells.layout.file))
    cells.columns = {**cells.columns, "event": (np.zeros(len(cells), dtype=np.intp), [name])}
    cells.headers = {**cells.headers, "event": ""}
    return name


def settle_one_event(
    table: Table, cells: Cells, notes: list[Message], keys: tuple[NDArray[Any], ...], *, certain: bool
) -> None:
    """A table that names no events is of one, unless its readings, told apart by ``keys``, come more than once."""
    if "event" in cells:
        return
    has_repeats = len(group_rows(*keys)[1]) < len(cells)
    if any(field in cells for field in TIMING):
        if has_repeats or not _are_arrival_times(cells):
            return
    elif has_repeats and not certain and "event" not in table.options.columns and _could_name_events(table):
        raise Question(TableRows.which_event(file=table.file, headers=table.named_headers), "columns", table.layout)
    name = name_one_event(cells)
    if not certain:
        notes.append(TableRows.one_event(file=table.file, id=name))


def _could_name_events(table: Table) -> bool:
    has_spare = any(not table.headers[index].startswith("№") for index in unused_columns(table))
    return has_spare or not table.columns.keys().isdisjoint({"latitude", "depth_km", "event_magnitude"})


def _are_arrival_times(cells: Cells) -> bool:
    """Nearly every station has a time of its own, and all lie within a few minutes."""
    if "origin" in cells.headers.get("time", "").lower():
        return False
    times = replace(cells).dates(*TIMING)
    distinct = np.unique(times[~np.isnat(times)])
    return len(distinct) > max(len(cells) / 2, 2) and bool(distinct[-1] - distinct[0] < _LONGEST_ARRIVALS)


def settle_places(cells: Cells, event: Codes, station: Codes) -> None:
    """A latitude that changes within an event, and never for a station, is the station's."""
    if "latitude" not in cells or "station_latitude" in cells or cells.options.columns.get("latitude"):
        return
    place, event, station = (codes[:_MOST_JUDGED] for codes in (cells.columns["latitude"][0], event, station))
    by_event, by_station = (len(group_rows(key, place)[1]) - len(group_rows(key)[1]) for key in (event, station))
    if by_event > len(place) / 10 and not by_station:
        names = {"latitude": "station_latitude", "longitude": "station_longitude"}
        cells.columns = {names.get(field, field): column for field, column in cells.columns.items()}
        cells.headers = {names.get(field, field): header for field, header in cells.headers.items()}


def row_events(cells: Cells, notes: list[Message]) -> tuple[Codes, MakeEvents]:
    """Each row's event, and a function that makes the table of the events that some rows keep."""
    file = cells.layout.file
    naming = [field for field in ["event", *TIMING] if field in cells]
    if naming[0] != "event" and "time" in naming:
        naming.insert(0, naming.pop(naming.index("time")))
    if _carry_down(cells, naming):
        notes.append(TableRows.carried_down(file=file))
    times = cells.dates(*TIMING, required="event" not in cells)
    if "event" in cells:
        event, ids = cells.text("event", required=True)
        if "E+" in "".join(ids):
            rounded = np.array([bool(_ROUNDED_ID.fullmatch(id)) for id in ids], bool)
            cells.refuse(rounded[event], "event", TableRows.rounded_id)
        event, reused = _split_reused(event, ids, times) if len(naming) > 1 else (event, [])
        if reused := [id for id in reused if id and not _ROUNDED_ID.fullmatch(id)]:
            notes.append(TableRows.id_reused(file=file, count=len(reused), id=reused[0]))
    else:
        distinct, event = np.unique(times, return_inverse=True)
        ids = [_time_id(time) for time in distinct]
        if all(id.endswith(("T00:00:00", "NaT")) for id in ids):
            notes.append(TableRows.dates_only(file=file))
    regions = cells.text("region")
    cells.release(*naming)

    def make(
        codes: Codes, rows: Codes, numbers: dict[str, Floats], magnitude_types: tuple[Codes, list[str]]
    ) -> tuple[Codes, Events]:
        group, first = group_rows(codes)
        texts = {"region": regions, "magnitude_type": magnitude_types}
        return group, Events.of(
            len(first),
            id=np.array(ids, dtype=object)[codes[first]],
            time=times[rows[first]],
            **{name: np.array(names, dtype=object)[own[rows[first]]] for name, (own, names) in texts.items()},
            **_first_of_each(numbers, group, rows, len(first)),
        )

    return event, make


def row_places(cells: Cells, prefix: str = "") -> dict[str, Floats]:
    return {
        "latitude": north_or_east(cells, f"{prefix}latitude"),
        "longitude": north_or_east(cells, f"{prefix}longitude"),
    }


def row_stations(
    cells: Cells, written: Codes, ids: list[StationId], notes: list[Message]
) -> tuple[Codes, Callable[[Codes, Codes], tuple[Codes, Stations]]]:
    """Like ``row_events``. A station's locations and channels are one station."""
    pairs: dict[tuple[str, str], int] = {}
    merged = [pairs.setdefault((id.network, id.code), len(pairs)) for id in unify_stations(ids)]
    numbers = row_places(cells, "station_") | {"elevation_m": elevations_m(cells, notes)}

    def make(stations: Codes, rows: Codes) -> tuple[Codes, Stations]:
        group, first = group_rows(stations)
        networks, codes = np.array(list(pairs), dtype=object)[stations[first]].T
        located = _first_of_each(numbers, group, rows, len(first))
        return group, Stations.of(len(first), network=networks, code=codes, **located)

    return np.array(merged, dtype=np.intp)[written], make


def _first_of_each(numbers: dict[str, Floats], group: Codes, rows: Codes, count: int) -> dict[str, Floats]:
    """A column that the table lacks is one NaN spread over its rows, and is left out."""
    given = {name: values for name, values in numbers.items() if values.strides != (0,) or len(values) == 1}
    return {name: group_first(group, values[rows], count) for name, values in given.items()}


def _carry_down(cells: Cells, fields: list[str]) -> bool:
    """Merged cells are saved with their text on the first row only. Fill the rest, if the first column is like that."""
    if all(map(str.strip, cells.columns[fields[0]][1])):
        return False
    codes, names = cells.text(fields[0])
    named = codes != (names.index("") if "" in names else -1)
    if not len(cells) or not named[0] or named.mean() > 0.5 or len(set(codes[named].tolist())) < named.sum():
        return False
    source = np.maximum.accumulate(np.where(named, np.arange(len(cells)), 0))
    for field in fields:
        codes, texts = cells.columns[field]
        blank = np.array([not text.strip() for text in texts])[codes]
        cells.columns = {**cells.columns, field: (np.where(blank, codes[source], codes), texts)}
    return True


def _split_reused(event: Codes, ids: list[str], times: NDArray[np.datetime64]) -> tuple[Codes, list[str]]:
    """Where numbering starts again, as on each day, the later events get their time added to their id."""
    known = np.flatnonzero(~np.isnat(times))
    sample = np.full(len(ids), "NaT", dtype=times.dtype)
    sample[event[known]] = times[known]
    if not (abs(times - sample[event]) > _LONGEST_EVENT).any():
        return event, []
    order = known[np.lexsort((times[known], event[known]))]
    begins = np.append(True, np.diff(event[order]) != 0)
    again = np.append(False, np.diff(times[order]) > _LONGEST_EVENT) & ~begins
    starts, reused = np.flatnonzero(begins | again), []
    numbers = event[order[starts]]
    for index in np.flatnonzero(again[starts]):
        reused.append(ids[numbers[index]])
        ids.append(f"{reused[-1]} ({_time_id(times[order[starts[index]]])})")
        numbers[index] = len(ids) - 1
    split = event.copy()
    split[order] = numbers[np.cumsum(begins | again) - 1]
    return split, list(dict.fromkeys(reused))


def _time_id(time: np.datetime64) -> str:
    return str(time).removesuffix(".000")
