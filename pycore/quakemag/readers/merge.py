"""Joins the reports of several files, so that each event and each reading counts once."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from quakemag.grouping import Codes, Floats, Mask, group_first, group_rows
from quakemag.messages import Message, Phrase
from quakemag.readers.result import Report
from quakemag.readers.same_events import FileEvents, Matches, match_events
from quakemag.readings import Component, Events, FileKind, Picks, Readings, Stations
from quakemag.stations import StationId, find_stations

_MOST_NAMED = 3
_DESCRIBES = {"magnitude_type": "magnitude", "depth_assumed": "depth_km"}
"""Columns that say something of another, and so must come from the same row."""
_Table = TypeVar("_Table", Events, Picks, Stations)


class Merging:
    same_events = Phrase(
        "Events that appear in more than one file, and count once: {count:,} (such as {ids}). "
        "Readings that repeat those of an earlier file, and were left out: {repeats:,}.",
        "有 {count:,} 个事件出现在多个文件中，只计一次（如 {ids}）。有 {repeats:,} 个读数与前面的文件重复，未予使用。",
    )
    by_id_alone = Phrase(
        "Events that were joined only because their ids are the same: {count:,}. "
        "If the files number their events separately, give each event its origin time.",
        "有 {count:,} 个事件仅因编号相同而合并。如各文件分别编号，请为每个事件注明发震时刻。",
    )
    namesakes = Phrase(
        "Events that share an id with one in another file but differ in time, place or readings, and were kept apart: "
        "{count:,} (such as {ids}).",
        "有 {count:,} 个事件与其他文件中的事件编号相同，但时刻、位置或读数不同，已分别处理（如 {ids}）。",
    )


def merge(reports: Sequence[Report]) -> Report:
    """Where files give the same event, station or reading, the first is used, and its blanks filled from the rest."""
    if len(reports) == 1:
        return reports[0]
    parts = [report.readings for report in reports]
    matches = match_events(
        [FileEvents(each.readings.events, each.sources[0].utc_offset_h, each.readings) for each in reports]
    )
    readings, renamed = _joined(parts, matches)
    kept = _without_repeats(readings)
    notes: list[Message] = []
    if shared := readings.events.id[np.bincount(matches.all_numbers) > 1].tolist():
        notes.append(
            Merging.same_events(count=len(shared), ids=shared[:_MOST_NAMED], repeats=len(readings) - len(kept))
        )
    if matches.by_id_alone:
        notes.append(Merging.by_id_alone(count=matches.by_id_alone))
    if renamed:
        notes.append(Merging.namesakes(count=len(renamed), ids=renamed[:_MOST_NAMED]))
    return Report(
        kept,
        [source for report in reports for source in report.sources],
        [problem for report in reports for problem in report.problems],
        notes + [note for report in reports for note in report.notes],
    )


def _joined(parts: Sequence[Readings], matches: Matches) -> tuple[Readings, list[str]]:
    """All the readings, with each event and station once. Also gives the ids of the events that were renamed."""
    types = list(dict.fromkeys(name for part in parts for name in part.types))
    starts = np.cumsum([(0, 0), *((len(part.stations), len(part.files)) for part in parts)], 0)
    columns = _concatenated(
        part.columns()
        | {
            "event": numbers[part.event],
            "station": part.station + first_station,
            "type": np.array([types.index(name) for name in part.types], dtype=np.intp)[part.type],
            "file": part.file + first_file,
        }
        for part, numbers, (first_station, first_file) in zip(parts, matches.numbers, starts, strict=False)
    )
    stations = stack(Stations, [part.stations for part in parts])
    names = _full_names(stations, columns["station"], columns["event"], columns["file"])
    distinct: dict[StationId, int] = {}
    station = np.array([distinct.setdefault(name, len(distinct)) for name in names], np.intp)
    columns["station"] = station[columns["station"]]
    stations = first_of_each(replace(stations, network=np.array([name.network for name in names], object)), station)

    event = matches.all_numbers
    events = first_of_each(stack(Events, [part.events for part in parts]), event)
    files = [part.files[0] for part in parts for _ in range(len(part.events))]
    events, renamed = _with_distinct_ids(events, [files[row] for row in np.unique(event, return_index=True)[1]])
    files = [file for part in parts for file in part.files]
    kinds = [kind for part in parts for kind in part.file_kinds or [FileKind()] * len(part.files)]
    return Readings(events=events, stations=stations, types=types, files=files, file_kinds=kinds, **columns), renamed


def _full_names(stations: Stations, station: Codes, event: Codes, file: Codes) -> list[StationId]:
    """A station with no network is the one of that code that another file gives for the same event, if only one."""
    names = list(map(StationId, stations.network.tolist(), stations.code.tolist()))
    bare = {name.code for name in names if not name.network} & {name.code for name in names if name.network}
    rows = np.flatnonzero(np.array([name.code in bare for name in names])[station])
    seen: dict[tuple[int, str], set[tuple[int, int]]] = defaultdict(set)
    for one_event, index, one_file in zip(
        event[rows].tolist(), station[rows].tolist(), file[rows].tolist(), strict=True
    ):
        seen[one_event, names[index].code].add((index, one_file))
    beside: dict[int, list[StationId]] = defaultdict(list)
    for found in seen.values():
        for index, one_file in found:
            beside[index] += [
                names[other] for other, its_file in found if its_file != one_file and names[other].network
            ]
    for index, others in beside.items():
        if (match := find_stations([names[index]], others)[0]) is not None:
            names[index] = others[match]
    return names


def _without_repeats(readings: Readings) -> Readings:
    """A later file may add what is missing, such as amplitudes or the other horizontal, but no second opinion."""
    group, _ = group_rows(readings.event, readings.station, readings.type)
    by_component, _ = group_rows(group, readings.component.astype(np.intp))
    measured = ~np.isnan(readings.amplitude)
    horizontal = np.isin(readings.component, (Component.NORTH, Component.EAST))

    def first_file(groups: Codes, given: Mask) -> Floats:
        return group_first(groups, np.where(given, readings.file, np.nan), len(groups))[groups]

    def is_first(groups: Codes, given: Mask) -> Mask:
        return np.asarray(given & (first_file(groups, given) == readings.file))

    has_magnitude = is_first(group, ~np.isnan(readings.reported))
    completes = horizontal & (first_file(group, measured & horizontal) == first_file(group, measured))
    has_amplitude = is_first(group, measured) | (completes & is_first(by_component, measured))
    has_duration = is_first(group, ~np.isnan(readings.duration_s))
    return replace(
        readings,
        duration_s=np.where(has_duration, readings.duration_s, np.nan),
        reported=np.where(has_magnitude, readings.reported, np.nan),
        amplitude=np.where(has_amplitude, readings.amplitude, np.nan),
    ).take(has_magnitude | has_amplitude | has_duration)


def _with_distinct_ids(events: Events, files: Sequence[str]) -> tuple[Events, list[str]]:
    """An id that an earlier event has gets its file's name. Also gives the ids that were made so."""
    ids, renamed, uses = events.id.copy(), [], Counter[str]()
    for row, id in enumerate(events.id):
        if uses[id]:
            id = f"{id} ({files[row]})"
            ids[row] = f"{id} {uses[id] + 1}" if uses[id] else id
            renamed.append(ids[row])
        uses[id] += 1
    return replace(events, id=ids), renamed


def first_of_each(table: _Table, group: Codes) -> _Table:
    """One row for each group, with the first value of each column that is not blank."""
    columns, folded = table.columns(), {}
    for name, values in columns.items():
        judged = columns[_DESCRIBES.get(name, name)]
        order = np.lexsort((judged == "" if judged.dtype == object else np.isnan(judged), group))
        folded[name] = values[order[np.unique(group[order], return_index=True)[1]]]
    return replace(table, **folded)


def stack(kind: type[_Table], parts: Sequence[_Table]) -> _Table:
    """The rows of all the parts, of which there may be none, as one table."""
    return kind(**_concatenated([kind.of(0).columns(), *(part.columns() for part in parts)]))


def _concatenated(tables: Iterable[dict[str, NDArray[Any]]]) -> dict[str, NDArray[Any]]:
    listed = list(tables)
    return {name: np.concatenate([table[name] for table in listed]) for name in listed[0]}
