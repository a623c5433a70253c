"""Joins the reports of several files."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quakemag.grouping import Codes
from quakemag.readers.result import Report
from quakemag.readings import Events, Readings, Stations


def merge(reports: Sequence[Report]) -> Report:
    """Events with the same id are one event, and stations with the same name one station."""
    if len(reports) == 1:
        return reports[0]
    parts = [report.readings for report in reports]
    event, first_events = _number(part.events.id for part in parts)
    station, first_stations = _number(part.stations.name for part in parts)
    types = list(dict.fromkeys(name for part in parts for name in part.types))
    offsets = np.cumsum([0, *(len(part.files) for part in parts)])
    columns = _stack(
        part.columns()
        | {
            "event": event[index][part.event],
            "station": station[index][part.station],
            "type": np.array([types.index(name) for name in part.types], dtype=np.intp)[part.type],
            "file": part.file + offsets[index],
        }
        for index, part in enumerate(parts)
    )
    readings = Readings(
        events=Events(**_stack(part.events.columns() for part in parts)).take(first_events),
        stations=Stations(**_stack(part.stations.columns() for part in parts)).take(first_stations),
        types=types,
        files=[file for part in parts for file in part.files],
        **columns,
    )
    return Report(
        readings,
        [source for report in reports for source in report.sources],
        [problem for report in reports for problem in report.problems],
        [note for report in reports for note in report.notes],
    )


def _number(groups: Iterable[Iterable[Hashable]]) -> tuple[list[Codes], Codes]:
    """The new number of each group's keys, and where among all the keys each number first stands."""
    numbers: dict[Hashable, int] = {}
    codes = [np.array([numbers.setdefault(key, len(numbers)) for key in keys], dtype=np.intp) for keys in groups]
    return codes, np.unique(np.concatenate(codes), return_index=True)[1]


def _stack(tables: Iterable[dict[str, NDArray[Any]]]) -> dict[str, NDArray[Any]]:
    listed = list(tables)
    return {name: np.concatenate([table[name] for table in listed]) for name in listed[0]}
